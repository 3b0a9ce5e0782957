namespace LatticeGen.Reports;

/// <summary>Lays out points of the inputs, a row each. A few inputs get a column each, and more share one.</summary>
/// <param name="names">The inputs' names.</param>
/// <param name="laws">Their distributions, if those are known. They tell which values of a point are unusual.</param>
internal sealed class PointTable(IReadOnlyList<string> names, IReadOnlyList<InputDistribution>? laws)
{
    private const int MostColumns = 6, MostUnusual = 8, MostInOrder = 30;

    private const string Shared = "inputs";

    private readonly (double Median, double Spread)[]? usual =
        laws?.Select(law => (law.Quantile(0.5), law.Quantile(0.75) - law.Quantile(0.25))).ToArray();

    public IReadOnlyList<string> Names { get; } = [.. names.Select(name => UserText.Name(name))];

    /// <summary>The places of the inputs, those that are farthest from their medians first. Without the laws, in their order.</summary>
    public IEnumerable<int> Ranked(IReadOnlyList<double> point) => Enumerable.Range(0, Names.Count).OrderByDescending(
        j => usual is null || point[j] == usual[j].Median ? 0 : Math.Abs(point[j] - usual[j].Median) / usual[j].Spread);

    /// <summary>An input's median, or nothing.</summary>
    public string Median(int input) => usual is null ? "" : Text(input, usual[input].Median);

    /// <summary>A value of an input, to a few digits, and to more where the input hardly varies.</summary>
    public string Text(int input, double value)
    {
        const double Resolution = 0.01;
        double spread = usual?[input].Spread ?? 0;
        return spread > 0 ? Shown.Trimmed(value, Resolution * Math.Min(spread, Math.Abs(value))) : Shown.Number(value);
    }

    /// <param name="caption">What the points are.</param>
    /// <param name="start">The columns that come before the inputs.</param>
    /// <param name="points">One for each row.</param>
    public Markup ToHtml(string caption, Table start, IEnumerable<IReadOnlyList<double>> points)
    {
        if (Names.Count <= MostColumns) return InColumns(start, points).ToHtml(caption);
        int most = usual is null ? MostInOrder : MostUnusual;
        string[][] rows = [.. start.Rows.Zip(points, (row, point) => row.Append(InWords(point, most)).ToArray())];
        string of = $"of {Shown.Count(Names.Count)} inputs";
        string cut = Names.Count <= most ? "" : usual is null ? $", in the first {most} {of}" : $", in its most unusual {of}";
        return new Table([.. start.Headings, Shared], rows) { Wordy = [.. start.Wordy, Shared] }.ToHtml(caption + cut);
    }

    private Table InColumns(Table start, IEnumerable<IReadOnlyList<double>> points)
    {
        string[][] rows = [.. start.Rows.Zip(points, (row, point) => row.Concat(point.Select((value, j) => Text(j, value))).ToArray())];
        string[] medians = ["usual (median)", .. start.Headings[1..].Select(_ => ""), .. Names.Select((_, j) => Median(j))];
        return start with { Headings = [.. start.Headings, .. Names], Rows = usual is null ? rows : [.. rows, medians] };
    }

    private string InWords(IReadOnlyList<double> point, int most)
    {
        string Usually(int j) => usual is null ? "" : $" (usually\u00A0{Median(j)})";
        int[] shown = [.. Ranked(point).Take(most).Where(j => Text(j, point[j]) != Median(j))];
        string words = string.Join("; ", shown.Select(j => $"{Names[j]}\u00A0=\u00A0{Text(j, point[j])}{Usually(j)}"));
        if (shown.Length == Math.Min(most, Names.Count)) return words;
        return shown.Length == 0 ? "all as usual" : words + "; the rest as usual";
    }
}
