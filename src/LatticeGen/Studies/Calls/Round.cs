namespace LatticeGen;

/// <summary>The points that are needed before a study can decide anything more, and that the journal has not settled.</summary>
internal sealed class Round : IRound
{
    private readonly Ledger ledger;
    private readonly bool stops;
    private readonly Action<Round, int, TimeSpan> observe;
    private readonly List<double[]> points = [];
    private readonly Dictionary<List<JournalRow>, int> repeats = [];
    private ModelFailedException? failure;

    /// <param name="ledger">The calls so far.</param>
    /// <param name="wanted">All the round's points.</param>
    /// <param name="stops">Whether a failure ends the study.</param>
    /// <param name="observe">Is told of the calls in flight.</param>
    public Round(Ledger ledger, IEnumerable<double[]> wanted, bool stops, Action<Round, int, TimeSpan> observe)
    {
        (this.ledger, this.stops, this.observe) = (ledger, stops, observe);
        foreach (double[] point in wanted)
        {
            List<JournalRow> rows = ledger.RowsOf(point);
            if (repeats.TryAdd(rows, 0) && !ledger.IsSettled(rows)) points.Add(point);
            (repeats[rows], Size) = (repeats[rows] + 1, Size + 1);
            if (ledger.IsSettled(rows)) Settled++;
            if (ledger.HasFailed(rows)) failure ??= ledger.FailureAt(rows);
        }
    }

    public IReadOnlyList<double[]> Points => points;

    public int? Outputs => ledger.Outputs;

    /// <summary>Its points, with those that are equal or settled.</summary>
    public int Size { get; }

    public int Settled { get; private set; }

    /// <summary>Its points that took a call in this run.</summary>
    public int Fresh => repeats.Where(point => point.Key.Exists(row => row.IsNew)).Sum(point => point.Value);

    public Sequel Take(int index, Answer answer)
    {
        answer = ledger.Record(points[index], answer);
        List<JournalRow> rows = ledger.RowsOf(points[index]);
        if (!ledger.IsSettled(rows)) return Sequel.CallAgain;
        Settled += repeats[rows];
        if (!ledger.HasFailed(rows)) return Sequel.Nothing;
        failure ??= ledger.FailureAt(rows, answer);
        return stops ? Sequel.Stop : Sequel.Nothing;
    }

    public void Observe(int running, TimeSpan oldest) => observe(this, running, oldest);

    /// <summary>Throws a failure that ends the study. So does any, if the round is over and no call has ever worked.</summary>
    public void CheckFailures()
    {
        if (failure is not null && (stops || (Settled == Size && !ledger.AnyWorked))) throw failure;
    }
}
