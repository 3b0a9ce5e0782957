using CsvHelper;

namespace LatticeGen;

/// <summary>The lines of a journal. No cell of them is one that a spreadsheet would take for a formula.</summary>
internal static class JournalText
{
    private const int LongestNote = 300;

    /// <summary>With the apostrophe that marks text, unless it starts with a letter.</summary>
    public static string AsText(string name) => name is "" or ['\'', ..] || char.IsLetter(name[0]) ? name : "'" + name;

    /// <summary>What a program printed, as one short cell. In some locales a semicolon would start another, even within quotes.</summary>
    public static string AsNote(string text)
    {
        string line = string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c == ';' ? ',' : c));
        return line.Length <= LongestNote ? line : $"{line[..(LongestNote / 2)]} ... {line[^(LongestNote / 2)..]}";
    }

    public static string Heading(JournalIdentity identity, Inputs inputs, string[] extraColumns) => Line(
    [
        ColumnNames.Call, ColumnNames.State, .. inputs.Names.Concat(identity.Outputs).Select(AsText),
        ColumnNames.Seconds, ColumnNames.Note, .. extraColumns.Select(AsText), identity.ToString(),
    ]);

    public static string Row(JournalRow row, JournalIdentity identity, int extraColumns) => Line(
    [
        PrintedNumber.Of(row.Number), row.State.ToString().ToLowerInvariant(), .. row.Point.Select(PrintedNumber.Of),
        .. identity.Outputs.Select((_, c) => row.Values is null ? "" : PrintedNumber.Of(row.Values[c])),
        Own(row.Seconds), Own(row.Note), .. Enumerable.Range(0, extraColumns).Select(k => Own(row.Extras.ElementAtOrDefault(k) ?? "")),
        RowSeal.Of(row, identity),
    ]);

    // A cell that the user may have written.
    private static string Own(string cell) =>
        cell is ['=' or '+' or '-' or '@', ..] && !PrintedNumber.TryParse(cell.Replace(',', '.'), out _) ? AsText(cell) : cell;

    private static string Line(string[] cells)
    {
        if (!Array.Exists(cells, cell => cell.AsSpan().ContainsAny(',', '"'))) return string.Join(',', cells);
        using var text = new StringWriter();
        using (var writer = CsvWriter.Create(text, new CsvWriterOptions(), leaveOpen: true)) writer.WriteRecord(cells);
        return text.ToString().TrimEnd('\r', '\n');
    }
}
