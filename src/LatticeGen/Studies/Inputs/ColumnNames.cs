using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Checks the names of inputs and outputs, which become a journal's columns and a command's placeholders.</summary>
internal sealed class ColumnNames
{
    public const string Call = "call", State = "state", Seconds = "seconds", Note = "note";

    private const int Longest = 100;

    private static readonly string[] Reserved = [Call, State, Seconds, Note];

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public static void Check(IEnumerable<string> names, string parameter)
    {
        var all = new ColumnNames();
        if (names.Select(all.Add).FirstOrDefault(fault => fault is not null) is string fault)
            throw Require.Invalid(parameter, $"{char.ToUpperInvariant(fault[0])}{fault[1..]}.");
    }

    /// <summary>Takes one more name, and returns what is wrong with it, if anything is.</summary>
    public string? Add(string? name)
    {
        if (string.IsNullOrWhiteSpace(name)) return "a name is missing";
        string start = "the name " + NumberText.Quote(name);
        if (name.Length > Longest) return $"{start} is longer than the limit of {Longest} characters";
        if (name.Contains('\uFFFD')) return $"{start} has a letter that is not in UTF-8; save the sheet as CSV UTF-8";

        // A spreadsheet in another locale would start a new cell at a semicolon, even within quotes.
        if (name != name.Trim() || name[0] == '\'' || name.Any(c => char.IsControl(c) || c is '{' or '}' or ';'))
            return $"{start} must have no brace, semicolon or control character, no space at an end, and no apostrophe in front";
        if (Reserved.Contains(name, StringComparer.OrdinalIgnoreCase)) return $"{start} is that of a column of the journal; choose another";
        return taken.Add(name) ? null : $"{start} is used twice; a spreadsheet does not tell capitals from small letters";
    }
}
