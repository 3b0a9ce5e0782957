using System.Globalization;

namespace LatticeGen;

/// <summary>Every call of a study and the plans that it has made, in memory and, on the process that has the file, on disk.</summary>
internal sealed class Journal(JournalIdentity identity, Inputs inputs, JournalFile? file, JournalReader? read)
{
    // A call of this many seconds is worth the wait for the disk.
    private const double Costly = 1;

    private readonly List<JournalRow> rows = [.. read?.Rows ?? []];
    private readonly string[] extraColumns = read?.ExtraColumns ?? [];
    private readonly Queue<byte[]> pieces = [];
    private bool isStale = read is not null && (read.Entered > 0 || read.Identity.ToString() != identity.ToString());

    public JournalIdentity Identity { get; private set; } = identity;

    public IReadOnlyList<JournalRow> Rows => rows;

    /// <summary>What the user should know about the rows that were filled in, if anything.</summary>
    public string? Note { get; } = read?.EnteredRoughly is > 0 and int count
        ? FormattableString.Invariant(
            $"{count} rows were filled in beside rounded inputs. Their outputs are taken to be those of the exact inputs.")
        : null;

    /// <summary>The earliest first.</summary>
    public IEnumerable<string> Plans => PlanPieces.Join(AllPieces);

    private IEnumerable<byte[]> AllPieces => rows.Select(row => row.Piece).Concat(pieces);

    /// <summary>The plan goes to the file with the next rows. Until then, it can be made again from the earlier ones.</summary>
    public void Keep(string plan)
    {
        foreach (byte[] piece in PlanPieces.Cut(plan, PlanPieces.NextNumber(AllPieces))) pieces.Enqueue(piece);
    }

    public void NameOutputs(string[] outputs)
    {
        Identity = Identity with { Outputs = outputs };
        Save();
    }

    /// <summary>Makes these the pending points. Each comes with the list of its rows, which gets any that is added.</summary>
    public void Request(IEnumerable<(double[] Point, List<JournalRow> Rows)> wanted)
    {
        var pending = new HashSet<JournalRow>();
        foreach ((double[] point, List<JournalRow> own) in wanted)
        {
            if (own.TrueForAll(row => row.IsAnswered)) own.Add(Add(point));
            pending.Add(own.Find(row => !row.IsAnswered)!);
        }

        foreach (JournalRow row in rows.Where(row => !row.IsAnswered))
        {
            isStale |= row.State == CallState.Pending || pending.Contains(row);
            row.State = pending.Contains(row) ? CallState.Pending : CallState.Unneeded;
        }
    }

    /// <summary>Writes an answer, into a pending row if there is one, and returns its row.</summary>
    public JournalRow Record(JournalRow? pending, double[] point, Answer answer, bool worked)
    {
        JournalRow row = pending ?? Add(point);
        (row.State, row.Values, row.IsNew) = (worked ? CallState.Done : CallState.Failed, answer.Values, true);
        row.Seconds = answer.Seconds.ToString("0.###", CultureInfo.InvariantCulture);
        if (!worked) row.Note = JournalText.AsNote(answer.Errors.Length == 0 ? answer.Cause : $"{answer.Cause}: {answer.Errors}");
        isStale |= pending is not null;
        if (file is { TakesLines: true }) file.Append(JournalText.Row(row, Identity, extraColumns.Length), answer.Seconds >= Costly);
        else Save();
        return row;
    }

    /// <summary>Writes the whole file anew.</summary>
    public void Save()
    {
        IEnumerable<string> lines = rows.Select(row => JournalText.Row(row, Identity, extraColumns.Length));

        // Excel reads UTF-8 only after a byte-order mark, which other readers may trip over.
        string heading = JournalText.Heading(Identity, inputs, extraColumns);
        file?.Replace(lines.Prepend(System.Text.Ascii.IsValid(heading) ? heading : '\uFEFF' + heading));
        isStale = false;
    }

    /// <summary>Leaves the file with one row for each call, and with every plan.</summary>
    public void Tidy()
    {
        foreach (JournalRow row in rows.Where(row => row.Piece.Length == 0).TakeWhile(_ => pieces.Count > 0))
            (row.Piece, isStale) = (pieces.Dequeue(), true);
        if (isStale) Save();
    }

    private JournalRow Add(double[] point)
    {
        rows.Add(new(rows.Count == 0 ? 1 : rows[^1].Number + 1, point) { Piece = pieces.TryDequeue(out byte[]? piece) ? piece : [] });
        return rows[^1];
    }
}
