namespace LatticeGen;

/// <summary>What a question needs of a call's outputs.</summary>
internal interface IOutputUse
{
    /// <summary>Is told the outputs' names before anything else, and refuses those that do not suit it.</summary>
    void Bind(string[] outputs);

    /// <summary>The first output that it cannot use, or -1.</summary>
    int Unusable(double[] values);
}

/// <summary>Reads a journal's rows under a failure policy: which points are settled, and what each counts as.</summary>
internal sealed class Ledger
{
    private readonly Journal journal;
    private readonly Inputs inputs;
    private readonly IOutputUse use;
    private readonly FailurePolicy policy;
    private readonly PointIndex index;
    private readonly bool forgivesEarlier;

    /// <param name="journal">The calls so far.</param>
    /// <param name="inputs">For messages.</param>
    /// <param name="use">Tells a call that worked from one that did not.</param>
    /// <param name="policy">For those that did not.</param>
    /// <param name="canCall">Whether there is a model to call.</param>
    public Ledger(Journal journal, Inputs inputs, IOutputUse use, FailurePolicy policy, bool canCall)
    {
        (this.journal, this.inputs, this.use, this.policy, index) = (journal, inputs, use, policy, new(journal.Rows));
        if (Outputs is not null) use.Bind(journal.Identity.Outputs);

        // The call that stopped a study is made again when the study is, since its cause may have gone.
        forgivesEarlier = canCall && (policy.Stops || !AnyWorked);
    }

    public int? Outputs => journal.Identity.Outputs.Length is > 0 and int count ? count : null;

    public bool AnyWorked => journal.Rows.Any(Worked);

    /// <summary>The points of the journal at which every call failed.</summary>
    public int Failed => FailedPoints.Count();

    public IEnumerable<FailedCall> FailedCalls => FailedPoints.Select(LastFailure);

    private IEnumerable<List<JournalRow>> FailedPoints => journal.Rows.Where(row => row.IsAnswered && !Worked(row))
        .Select(row => index[row.Point]).Distinct().Where(rows => !rows.Exists(Worked));

    /// <summary>A point's calls. Equal points get the same list.</summary>
    public List<JournalRow> RowsOf(double[] point) => index[point];

    public List<JournalRow>? Find(double[] point) => index.Find(point);

    public bool IsSettled(List<JournalRow> rows) =>
        rows.Exists(Worked) || rows.Count(row => row.IsAnswered && (row.IsNew || !forgivesEarlier)) > policy.Retries;

    public bool HasFailed(List<JournalRow> rows) => IsSettled(rows) && !rows.Exists(Worked);

    /// <summary>The outputs at a settled point, or the substitute for them. Null where it is skipped.</summary>
    public double[]? ValuesOf(List<JournalRow> rows) =>
        rows.Find(Worked)?.Values ?? (policy.Value is double value ? [.. Enumerable.Repeat(value, Outputs ?? 1)] : null);

    /// <summary>Writes an answer to the journal, and returns it with any reason why its numbers will not do.</summary>
    public Answer Record(double[] point, Answer answer)
    {
        bool isFirst = Outputs is null && answer.Values?.Length is > 0 and <= Model.MostOutputs;
        if (isFirst) journal.NameOutputs(Model.UsualOutputs(answer.Values!.Length, inputs));
        if (answer.Values is { } values && values.Length != Outputs)
        {
            string expected = Outputs is int count ? Core.NumberText.Of(count) : $"at most {Model.MostOutputs}";
            answer = answer with { Values = null, Cause = $"it gave {values.Length} outputs, and not {expected}" };
        }

        try
        {
            if (isFirst) use.Bind(journal.Identity.Outputs);
        }
        catch (ArgumentException)
        {
            Write(point, answer, answer.IsFinite);
            throw;
        }

        if (answer.Values is not null && Objection(answer.Values) is string objection) answer = answer with { Cause = objection };
        Write(point, answer, answer.Values is not null && use.Unusable(answer.Values) < 0);
        return answer;
    }

    /// <summary>The failure at a point, from its last answer if that is at hand, and else from the journal.</summary>
    public ModelFailedException FailureAt(List<JournalRow> rows, Answer? answer = null)
    {
        FailedCall last = LastFailure(rows);
        return new(last.Row, last.Inputs, answer ?? Answer.Failure(last.Cause));
    }

    private FailedCall LastFailure(List<JournalRow> rows)
    {
        JournalRow row = rows.FindLast(row => row.IsAnswered)!;
        string cause = row.Note.Length > 0 ? row.Note : row.Values is null ? "the journal says so" : Objection(row.Values)!;
        return new(row.Number, new(inputs, row.Point), cause);
    }

    private bool Worked(JournalRow row) => row.Values is not null && use.Unusable(row.Values) < 0;

    private string? Objection(double[] values) =>
        use.Unusable(values) is >= 0 and int c ? $"it gave {PrintedNumber.Of(values[c])} for {journal.Identity.Outputs[c]}" : null;

    private void Write(double[] point, Answer answer, bool worked)
    {
        List<JournalRow> rows = index[point];
        JournalRow? pending = rows.Find(row => !row.IsAnswered);
        JournalRow written = journal.Record(pending, point, answer, worked);
        if (pending is null) rows.Add(written);
    }
}
