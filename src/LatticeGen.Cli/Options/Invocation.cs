using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace LatticeGen.Cli;

/// <summary>One run of a command: its option values, where it prints, and what stops it.</summary>
internal sealed class Invocation(ParseResult parsed, TextWriter output, TextWriter errors, CancellationToken cancellation)
{
    private long? seed;

    public TextWriter Output { get; } = output;

    public TextWriter Errors { get; } = errors;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>For a command that has printed its own outcome.</summary>
    public int ExitCode { get; set; }

    public bool Json => Has(Flags.Json);

    /// <summary>The given seed, or a fresh one below 2^53, which JSON readers keep exact.</summary>
    public long Seed => seed ??= Whole(Flags.Seed) ?? Random.Shared.NextInt64(1L << 53);

    /// <summary>Whether the results depend on a seed that the user has not seen.</summary>
    public bool DrewSeed => seed is not null && Text(Flags.Seed) is null;

    public static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    public static string[] Items(string list) => list.Split(',', StringSplitOptions.TrimEntries);

    public bool Has(Option<bool> flag) => parsed.GetValue(flag);

    public string? Text(Option<string> option) => parsed.GetValue(option);

    public string[] Texts(Option<string[]> option) => parsed.GetValue(option) ?? [];

    /// <summary>The words after --. One before it is most likely a mistyped option, and must not be run as a program.</summary>
    public string[] AfterDashes(Argument<string[]> argument)
    {
        string[] words = parsed.GetValue(argument) ?? [];
        int after = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        return words.Length > after
            ? throw new UsageException($"Unknown argument '{words[0]}'. A command goes after --. See --help.")
            : words;
    }

    public string? Path(Argument<string> argument) =>
        parsed.GetValue(argument) is var path && path is ['-', _, ..]
            ? throw new UsageException($"Unknown argument '{path}'. See --help.")
            : path;

    /// <summary>A path to write to, checked now so that no long search is lost to a typing error.</summary>
    public string? OutputPath(Option<string> option)
    {
        if (Text(option) is not string path) return null;
        if (path.Length == 0 || Directory.Exists(path))
            throw new UsageException($"{option.Name} needs the name of a file, but is '{path}'.");
        return Directory.Exists(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path)))
            ? path
            : throw new UsageException($"Cannot write {path}: its folder does not exist.");
    }

    public double? Real(Option<string> option) => Text(option) is not string text ? null
        : TryReal(text, out double value) ? value
        : throw new UsageException($"{option.Name} must be a number with a decimal point, such as 1.5, but is '{text}'.");

    public long? Whole(Option<string> option) => Text(option) is string text ? ParseWhole(option, text) : null;

    /// <summary>A count. The library refuses one that is past its limit, so that is needed here only for one past 32 bits.</summary>
    public int? Size(Option<string> option, int? limit = null) =>
        Text(option) is string text ? ParseSize(option, text, limit ?? Flags.Limit(option)) : null;

    public int[]? Sizes(Option<string> option) =>
        Text(option) is string text ? Array.ConvertAll(Items(text), item => ParseSize(option, item, int.MaxValue)) : null;

    /// <summary>One of some names; the first is the default.</summary>
    public string Choice(Option<string> option, params string[] names) => Text(option) is not string text ? names[0]
        : Array.Find(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"{option.Name} must be one of {string.Join(", ", names)}, but is '{text}'.");

    /// <summary>Refuses options that would otherwise be ignored silently.</summary>
    public void Refuse(string because, params Option<string>[] options)
    {
        if (Array.Find(options, option => Text(option) is not null) is { } given)
            throw new UsageException($"{given.Name} cannot be used {because}.");
    }

    private static int ParseSize(Option option, string text, int limit)
    {
        long value = ParseWhole(option, text, limit);
        if (value < 0) throw new UsageException($"{option.Name} must not be negative, but is {text}.");
        return value <= int.MaxValue ? (int)value : throw TooLarge(option, text, limit);
    }

    private static UsageException TooLarge(Option option, string text, int? limit) =>
        new(limit is null ? $"{option.Name} is too large: {text}." : $"{option.Name} must be at most {limit}, but is {text}.");

    private static long ParseWhole(Option option, string text, int? limit = null)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole)) return whole;
        double value = text.Split('^') is [var root, var power]
            ? uint.TryParse(root, out uint a) && uint.TryParse(power, out uint b) ? Math.Pow(a, b) : double.NaN
            : text.Contains('e', StringComparison.OrdinalIgnoreCase) && TryReal(text, out double real) ? real : double.NaN;
        if (Math.Abs(value) > 1L << 53) throw TooLarge(option, text, limit);
        return double.IsInteger(value)
            ? (long)value
            : throw new UsageException($"{option.Name} must be a 64-bit whole number, such as 65536, 2^16 or 1e6, but is '{text}'.");
    }
}
