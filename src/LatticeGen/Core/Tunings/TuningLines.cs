namespace LatticeGen.Core;

/// <summary>The lines of a tuning that is being read, with runs such as 0.5*12 written out.</summary>
internal sealed class TuningLines
{
    /// <summary>The largest size of a coefficient.</summary>
    public const double Huge = 1e290;

    // In the whole file. Without a limit, a few short lines of runs would fill the memory.
    private const int MostWords = 1 << 22;

    private int wordsLeft = MostWords;

    public TuningLines(IEnumerable<string> text)
    {
        Text = new(text, TuningWriter.Keyword, TuningData.LatestVersion);
        Dimension = Text.Count("d");
        Text.Check(Checks.Dimension(Dimension));
    }

    public KeyedLines Text { get; }

    public int Dimension { get; }

    public int Version => (int)Text.Version;

    public bool IsNext(string key) => Text.IsNext(key);

    public TableFormatException Fail(string cause) => Text.Fail(cause);

    public string[] Words(string key, int least, int most)
    {
        var words = new List<string>();
        foreach (string[] run in Text.Take(key).Select(word => word.Split(['*'], 2)))
            words.AddRange(Enumerable.Repeat(run[0], Math.Min(run.Length == 1 ? 1 : Text.ToCount(run[1]), most + 1 - words.Count)));
        if ((wordsLeft -= words.Count) < 0) throw Fail($"a tuning holds at most {NumberText.Of(MostWords)} values");
        return words.Count >= least && words.Count <= most
            ? [.. words]
            : throw Fail(FormattableString.Invariant($"'{key}' takes {(least == most ? "" : least + " to ")}{most} values"));
    }

    /// <summary>The numbers of different variables.</summary>
    public int[] Variables(string key, int least, int most) =>
        Array.ConvertAll(Words(key, least, most), Text.ToCount) is var all && all.Where(j => j < Dimension).Distinct().Count() == all.Length
            ? all
            : throw Fail($"'{key}' takes different variables, each below {NumberText.Of(Dimension)}");

    public double[] PerVariable(string key, double least, double most) =>
        Array.ConvertAll(Words(key, Dimension, Dimension), word => Between(word, least, most));

    public double[] Coefficients(IEnumerable<string> words) => [.. words.Select(word => Between(word, -Huge, Huge))];

    public double Between(string word, double least, double most) => Text.ToReal(word) is var value && value >= least && value <= most
        ? value
        : throw Fail($"{NumberText.Quote(word)} is not in [{NumberText.Of(least)}, {NumberText.Of(most)}]");
}
