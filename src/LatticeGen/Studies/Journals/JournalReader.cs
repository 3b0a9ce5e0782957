using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Reads a journal, however it has been saved, sorted or filled in since it was written. docs/files.md describes it.</summary>
internal sealed class JournalReader
{
    // An input that is shown to within this share of its spread is as good as exact.
    private const double Coarse = 1e-3;

    private readonly HeadedSheet sheet;
    private readonly Inputs inputs;
    private readonly int call, state, seconds, note, seal;
    private readonly int[] inputColumns, outputColumns, extraColumns;
    private readonly SortedDictionary<int, JournalRow> rows = [];
    private readonly bool decimalComma;

    public JournalReader(string path, IReadOnlyList<string> lines, Inputs inputs)
    {
        this.inputs = inputs;
        sheet = HeadedSheet.Find(path, lines, cells => Array.Exists(cells, JournalIdentity.IsHeading))
            ?? throw TextFile.Error(
                path, 1, "this is no journal, or it has lost the column whose heading starts with 'latticegen journal'");
        seal = Array.FindIndex(sheet.Heading.Cells, JournalIdentity.IsHeading);
        Identity = ReadIdentity();
        (call, state) = (Needed(ColumnNames.Call), Needed(ColumnNames.State));
        (seconds, note) = (sheet.Column(ColumnNames.Seconds), sheet.Column(ColumnNames.Note));
        (inputColumns, outputColumns) = ([.. inputs.Names.Select(Needed)], [.. Identity.Outputs.Select(Needed)]);
        int[] known = [call, state, seconds, note, seal, .. inputColumns, .. outputColumns];
        extraColumns = [.. Enumerable.Range(0, sheet.Heading.Cells.Length).Except(known).Where(column => sheet.Heading[column] != "")];
        (SheetRow Cells, JournalRow Row)[] all =
            [.. sheet.Rows.Select(cells => (cells, Row: Open(cells)!)).Where(pair => pair.Row is not null)];
        decimalComma = all.Any(pair => inputColumns.Where((c, j) => SavedNumber.HasDecimalComma(pair.Cells[c], pair.Row.Point[j])).Any());
        foreach ((SheetRow cells, JournalRow row) in all) Take(cells, row);
    }

    public JournalIdentity Identity { get; }

    /// <summary>By their numbers.</summary>
    public IEnumerable<JournalRow> Rows => rows.Values;

    /// <summary>The headings of the columns that the user has added.</summary>
    public string[] ExtraColumns => Array.ConvertAll(extraColumns, column => sheet.Heading[column]);

    /// <summary>The rows whose outputs were entered since it was written.</summary>
    public int Entered { get; private set; }

    /// <summary>Those of them whose inputs are shown so roughly that the model may have been run elsewhere.</summary>
    public int EnteredRoughly { get; private set; }

    private JournalIdentity ReadIdentity()
    {
        try
        {
            JournalIdentity identity = JournalIdentity.Parse(sheet.Heading[seal]);
            if (identity.Inputs == JournalIdentity.HashOf(inputs)) return identity;
            throw new FormatException(
                "the journal is of other inputs: a name, a distribution, a correlation or their order differs. Name a new journal");
        }
        catch (FormatException error)
        {
            throw sheet.Error(sheet.Heading.Line, error.Message);
        }
    }

    private int Needed(string name) => Math.Max(sheet.Column(name), sheet.Column(JournalText.AsText(name))) is >= 0 and int column
        ? column
        : throw sheet.Error(sheet.Heading.Line, $"the column {NumberText.Quote(name)} is missing from the heading");

    // Null for a title, and for a last line that was cut short by a kill.
    private JournalRow? Open(SheetRow cells)
    {
        string[] extras = Array.ConvertAll(extraColumns, column => cells[column]);
        if (RowSeal.Open(cells[seal], Identity, inputs.Count, extras) is not { } row)
        {
            bool isTitle = cells.Line < sheet.Heading.Line && cells[seal] == "";
            bool isTorn = cells.EndsFile && cells.Cells.Length <= seal + 1 && cells[state] is not ("pending" or "unneeded");
            if (isTitle || isTorn) return null;
            string cause = cells.Cells.Length > sheet.Heading.Cells.Length ? "has more cells than the heading; write decimals with a point"
                : cells[seal] == "" ? "has nothing under 'latticegen journal', so it is no call of this study; delete it"
                : "has a cell under 'latticegen journal' that is damaged or of another study; delete the row to run it again";
            throw sheet.Error(cells.Line, "the row " + cause);
        }

        const string Remedy = "it was edited, or only some columns were sorted. Undo that";
        foreach ((int column, double exact) in inputColumns.Zip(row.Point).Prepend((call, row.Number)))
        {
            if (!SavedNumber.Shows(cells[column], exact)) throw Mismatch(cells, column, exact, Remedy);
        }

        return row;
    }

    private void Take(SheetRow cells, JournalRow row)
    {
        (row.Seconds, row.Note) = (cells[seconds], cells[note]);
        string word = cells[state].ToLowerInvariant();
        if (word is not ("" or "pending" or "unneeded" or "done" or "failed"))
            throw sheet.Error(cells.Line, $"expected the state pending, done or failed, but found {NumberText.Quote(cells[state])}");
        if (word == "failed")
            (row.State, row.Values) = (CallState.Failed, row.Values is { } given && !Columns.AllFinite(given) ? given : null);
        else ReadOutputs(cells, row, word);

        // A pending call that a program has answered is there twice.
        if (!rows.TryGetValue(row.Number, out JournalRow? twin) || !twin.IsAnswered) rows[row.Number] = row;
        else if (row.IsAnswered && !(row.Values ?? []).SequenceEqual(twin.Values ?? []))
            throw sheet.Error(cells.Line, $"call {row.Number} is there twice, with different outputs; delete one of the rows");
    }

    private void ReadOutputs(SheetRow cells, JournalRow row, string word)
    {
        // A spreadsheet may empty a cell that holds NaN.
        bool IsKept(int c) => SavedNumber.Shows(cells[outputColumns[c]], row.Values![c]) || (word == "done" && double.IsNaN(row.Values[c]));
        row.State = CallState.Done;
        if (row.Values is not null)
        {
            int changed = Enumerable.Range(0, outputColumns.Length).FirstOrDefault(c => !IsKept(c), -1);
            if (changed < 0) return;
            const string Remedy = "it was edited, or only some columns were sorted. If you mean to change it, empty the row's state";
            if (word == "done") throw Mismatch(cells, outputColumns[changed], row.Values[changed], Remedy);
        }

        if (word != "done" && Array.TrueForAll(outputColumns, column => cells[column] == ""))
        {
            (row.State, row.Values) = (word == "unneeded" ? CallState.Unneeded : CallState.Pending, null);
            return;
        }

        row.Values =
            Array.ConvertAll(outputColumns, column => SavedNumber.Entered(cells[column], decimalComma) ?? throw NoNumber(cells, column));
        if (!Columns.AllFinite(row.Values)) row.State = CallState.Failed;
        Entered++;
        EnteredRoughly += inputColumns.Where((column, j) => IsRough(cells[column], row.Point[j], inputs.Distributions[j])).Any() ? 1 : 0;
    }

    private bool IsRough(string cell, double exact, InputDistribution distribution) =>
        SavedNumber.Entered(cell, decimalComma) is double shown && Math.Abs(shown - exact) > 1e-9 * Math.Abs(exact)
        && Math.Abs(shown - exact) > Coarse * (distribution.Quantile(0.9) - distribution.Quantile(0.1));

    private InvalidDataException NoNumber(SheetRow cells, int column) => sheet.Error(cells.Line,
        $"expected a number under {NumberText.Quote(sheet.Heading[column])}, but found {NumberText.Quote(cells[column])}; "
        + $"write it with a decimal {(decimalComma ? "comma" : "point")} and no thousands separator, or set the state to failed");

    private InvalidDataException Mismatch(SheetRow cells, int column, double exact, string remedy) => sheet.Error(cells.Line,
        $"{NumberText.Quote(sheet.Heading[column])} was {PrintedNumber.Of(exact)} and is now {NumberText.Quote(cells[column])}: {remedy}");
}
