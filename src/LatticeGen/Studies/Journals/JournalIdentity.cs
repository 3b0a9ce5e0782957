using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>What tells one study from another. It is the heading of the journal's last column.</summary>
/// <param name="Seed">Decides the points.</param>
/// <param name="Inputs">A hash of their names, distributions and correlations.</param>
/// <param name="Model">A hash of the model, or null while all calls were made by hand.</param>
/// <param name="Outputs">Empty until the first answer tells how many there are.</param>
internal sealed partial record JournalIdentity(long Seed, string Inputs, string? Model, string[] Outputs)
{
    public const int LatestVersion = 1;

    public static string HashOf(string text) => Fingerprint.Of<byte>(Encoding.UTF8.GetBytes(text));

    public static string HashOf(Inputs inputs) => HashOf(string.Join('\n', inputs.Names.Append(inputs.Measure.Describe())));

    public static bool IsHeading(string cell) => Start().IsMatch(cell);

    /// <exception cref="FormatException">With the cause.</exception>
    public static JournalIdentity Parse(string cell)
    {
        if (Start().Match(cell).Groups[1].Value is var version && version != Core.NumberText.Of(LatestVersion))
            throw new FormatException($"it has format version {version}, and this LatticeGen reads up to version {LatestVersion}");
        Match fields = Fields().Match(cell);
        if (!fields.Success || !long.TryParse(fields.Groups["seed"].Value, CultureInfo.InvariantCulture, out long seed))
            throw new FormatException("the heading of its column 'latticegen journal' was changed or cut short");
        string? model = fields.Groups["model"].Value.ToUpperInvariant() is var hash && hash == "NONE" ? null : hash;
        string[] outputs = fields.Groups["outputs"].Value.Split('/', StringSplitOptions.RemoveEmptyEntries);
        return new(seed, fields.Groups["inputs"].Value.ToUpperInvariant(), model, Array.ConvertAll(outputs, Uri.UnescapeDataString));
    }

    public override string ToString() =>
        FormattableString.Invariant($"latticegen journal {LatestVersion} seed:{Seed} inputs:{Inputs} model:{Model ?? "none"} outputs:")
        + string.Join('/', Outputs.Select(Uri.EscapeDataString));

    [GeneratedRegex(@"^latticegen\s+journal\s+(\d+)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex(
        @"seed:(?<seed>-?\d+)\s+inputs:(?<inputs>\w{16})\s+model:(?<model>\w+)\s+outputs:(?<outputs>\S*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Fields();
}
