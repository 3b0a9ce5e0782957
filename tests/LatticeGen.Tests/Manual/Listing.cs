using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace LatticeGen.Tests;

/// <summary>A C# block of the manual, and the output that the page shows for it, if it shows any.</summary>
internal sealed partial record Listing(string Code, string? Shown)
{
    /// <summary>A block that starts with a file's name, as in "// Model.cs", holds types that the page's later programs share.</summary>
    public static IEnumerable<Listing> AllIn(string page)
    {
        string shared = "";
        foreach (Match block in Block().Matches(page.ReplaceLineEndings("\n")))
        {
            (string code, Group shown) = (block.Groups["code"].Value, block.Groups["shown"]);
            if (FileName().IsMatch(code)) shared += code;
            else yield return new(code + shared, shown.Success ? shown.Value : null);
        }
    }

    /// <summary>Compiles the program, runs it in the current folder unless it needs MPI, and compares what it prints.</summary>
    public void Check()
    {
        // A block may embed the tuning that an earlier one saved.
        (string, string)[] tunings =
            [.. Directory.GetFiles(Environment.CurrentDirectory, "*.latticetuning").Select(file => (file, File.ReadAllText(file)))];
        var build = new Build(Code, files: tunings, language: LanguageVersion.CSharp12, kind: OutputKind.ConsoleApplication);
        Assert.Empty(build.Diagnostics);
        MethodInfo main = build.Load().EntryPoint!;
        string printed = Code.Contains("MpiWorld") ? "" : Tidy(Run(main));
        if (Shown is not null && Tidy(Shown) != printed) Assert.Fail($"The page shows\n{Shown}\nbut the program prints\n{printed}\n");
    }

    // The console belongs to the whole process, so the caller's collection must not run beside other tests.
    private static string Run(MethodInfo main)
    {
        (TextWriter console, CultureInfo culture) = (Console.Out, CultureInfo.CurrentCulture);
        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        Console.SetOut(printed);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            main.Invoke(null, [Array.Empty<string>()]);
            return printed.ToString();
        }
        finally
        {
            Console.SetOut(console);
            CultureInfo.CurrentCulture = culture;
        }
    }

    // Spaces at the ends of lines cannot be seen on a page, and editors remove them.
    private static string Tidy(string text) => string.Join('\n', text.Split('\n').Select(line => line.TrimEnd())).TrimEnd();

    // The output is a text block that follows at once, or after one line of up to 100 characters that is no heading.
    [GeneratedRegex(@"```csharp\n(?<code>(?s:.*?))```(?:\n+(?:(?!#|```).{1,100}\n+)?```text\n(?<shown>(?s:.*?))```)?")]
    private static partial Regex Block();

    [GeneratedRegex(@"^// \w+\.cs\n")]
    private static partial Regex FileName();
}
