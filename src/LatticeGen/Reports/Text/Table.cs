namespace LatticeGen.Reports;

/// <summary>Rows of text under headings. The first cell of a row names it.</summary>
internal sealed record Table(string[] Headings, string[][] Rows)
{
    private const int Gap = 2, LongestNumber = 32;

    /// <summary>The columns that hold words. The others hold numbers, which are not broken across lines.</summary>
    public string[] Wordy { get; init; } = [];

    // A column with nothing in it, as that of the warnings mostly is, is left out.
    private int[] Columns => [.. Enumerable.Range(0, Headings.Length).Where(c => c == 0 || Rows.Any(row => row[c].Length > 0))];

    public Markup ToHtml(string caption)
    {
        int[] columns = Columns;
        IEnumerable<Markup> headings = columns.Select(c => Markup.Of($"""<th scope="col">{Headings[c]}</th>"""));
        IEnumerable<Markup> rows = Rows.Select(row => Markup.Of($"<tr>{columns.Select(c => Cell(row[c], c))}</tr>"));
        return Markup.Of($"""
            <div class="table"><table>
            <caption>{caption}</caption>
            <thead><tr>{headings}</tr></thead>
            <tbody>{rows}</tbody>
            </table></div>
            """);
    }

    public IEnumerable<string> ToLines()
    {
        int[] columns = Columns;
        string[][] cells = [.. Rows.Prepend(Headings).Select(row => Array.ConvertAll(columns, c => UserText.Printable(row[c])))];
        int[] widths = [.. columns.Select((_, c) => cells.Max(row => row[c].Length) + Gap)];
        return cells.Select(row => string.Concat(row.Select((cell, c) => cell.PadRight(widths[c]))).TrimEnd());
    }

    // On a narrow screen a row becomes a card, in which each cell shows its own label.
    private Markup Cell(string text, int column)
    {
        if (column == 0) return Markup.Of($"""<th scope="row">{text}</th>""");
        string kind = Wordy.Contains(Headings[column]) ? "words" : "number";
        return Markup.Of($"""<td class="{kind}" data-label="{Headings[column]}">{Markup.Words(text.Split(' ').Select(Word))}</td>""");
    }

    // A browser would break 7.5e-5 after its hyphen.
    private static Markup Word(string word) => word.Length <= LongestNumber && word.Contains("e-", StringComparison.Ordinal)
        ? Markup.Of($"""<span class="whole">{word}</span>""")
        : Markup.Of($"{word}");
}
