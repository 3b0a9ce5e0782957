namespace LatticeGen.Core;

/// <summary>Why a table's text was refused, and on which line, counted from 1.</summary>
internal sealed class TableFormatException(int line, string cause) : FormatException(cause)
{
    public int Line { get; } = line;
}

/// <summary>Reads the .latticetable format. Line ends, spacing and comments are free; all else is under the checksum.</summary>
internal sealed class TableReader
{
    private readonly List<(int Number, string Text)> lines = [];
    private int next;

    private TableReader(string text)
    {
        using var reader = new StringReader(text.TrimStart('\uFEFF'));
        for (int number = 1; reader.ReadLine() is string line; number++)
        {
            string content = string.Join(" ", line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            if (content.Length > 0) lines.Add((number, content));
        }
    }

    /// <exception cref="TableFormatException">The text is not a whole, undamaged table.</exception>
    public static TableData Read(string text)
    {
        var reader = new TableReader(text);
        reader.CheckEnvelope();
        TableParameters parameters = reader.ReadHeader();
        var entries = new List<TableEntry>();
        while (entries.Count < parameters.Entries) entries.Add(reader.ReadEntry(parameters.Rule));
        reader.Take("sha256");
        if (reader.next < reader.lines.Count) throw reader.Fail("there is more text after the checksum");
        return new(parameters, [.. entries]);
    }

    private void CheckEnvelope()
    {
        if (lines.Count == 0) throw new TableFormatException(1, "the file is empty");
        long version = Whole(TableWriter.Keyword);
        if (version != TableWriter.Version)
            throw Fail($"the file has format version {NumberText.Of(version)}, and this LatticeGen reads version {TableWriter.Version}; use a newer LatticeGen");
        (int number, string last) = lines[lines.Count - 1];
        if (!last.StartsWith("sha256 ", StringComparison.Ordinal))
            throw new TableFormatException(number, "the checksum is missing from the end, so the file was cut short or added to");
        if (last != "sha256 " + TableWriter.Checksum(lines.Take(lines.Count - 1).Select(line => line.Text)))
            throw new TableFormatException(number, "the checksum does not match, so the file was damaged or edited");
    }

    private TableParameters ReadHeader()
    {
        var family = (Family)Choice("rule", TableWriter.FamilyNames);
        int d = Int(Single("d"));
        double alpha = Real(Single("alpha"));
        SpaceParameters space = lines[next].Text.StartsWith("weights", StringComparison.Ordinal)
            ? new(family, d, alpha, null, new(Take("weights").Select(Real)))
            : new(family, d, alpha, Real(Single("gamma-decay")), null);
        int maxPoints = Int(Single("max-points"));
        var prime = (PrimeChoice)Choice("prime", TableWriter.PrimeNames);
        double eta = Real(Single("eta"));
        var policy = (CandidatePolicy)Choice("policy", TableWriter.PolicyNames);
        int candidates = Int(Single("candidates"));
        var rule = new RuleParameters(space, maxPoints, eta, policy, policy == CandidatePolicy.Fixed ? candidates : null, prime);
        var table = new TableParameters(rule, Whole("seed"), Int(Single("entries")));
        if ((rule.Problems().FirstOrDefault() ?? Checks.Entries(table.Entries, d) ?? new SpaceModel(space).Overflow) is Problem problem)
            throw Fail(problem.Message.TrimEnd('.'));
        if (candidates != rule.CountCandidates()) throw Fail("the number of candidates does not follow from the policy");
        if (family == Family.Walsh && (maxPoints != 1 << rule.Degree || prime != PrimeChoice.PerDraw))
            throw Fail("polynomial lattices need a power of two as max-points, and a prime per-draw");
        return table;
    }

    private TableEntry ReadEntry(RuleParameters rule)
    {
        string[] words = Take("entry");
        if (words.Length != rule.Space.Dimension + 2) throw Fail("an entry is a modulus, a squared error and d components");
        int modulus = Int(words[0]);
        int size = rule.Space.Family == Family.Walsh && modulus > 0 ? 1 << BinaryPolynomial.Degree(modulus) : modulus;
        int[] components = [.. words.Skip(2).Select(Int)];
        if (size <= rule.MaxPoints - rule.MaxPoints / 2 || size > rule.MaxPoints || components.Any(z => z < 1 || z >= size))
            throw Fail("the entry's numbers are out of range");
        if (!(rule.Space.Family == Family.Walsh ? BinaryPolynomial.IsIrreducible(modulus) : Primes.IsPrime(modulus))) throw Fail("the entry's modulus has a factor");
        return new(new(modulus, components), Real(words[1]));
    }

    // The values on the next line, which must start with the key. The checksum line ends every file, so one exists.
    private string[] Take(string key)
    {
        string[] words = lines[next++].Text.Split(' ');
        return words[0] == key ? [.. words.Skip(1)] : throw Fail($"expected '{key}' but found {NumberText.Quote(words[0])}");
    }

    private string Single(string key) => Take(key) is { Length: 1 } values ? values[0] : throw Fail($"'{key}' takes one value");

    private int Choice(string key, string[] names) =>
        Array.IndexOf(names, Single(key)) is >= 0 and int index ? index : throw Fail($"'{key}' must be one of {string.Join(", ", names)}");

    private long Whole(string key) => NumberText.TryParse(Single(key), out long value) ? value : throw Fail($"'{key}' must be a whole number");

    private int Int(string word) => NumberText.TryParse(word, out long value) && value is >= 0 and <= int.MaxValue
        ? (int)value
        : throw Fail($"{NumberText.Quote(word)} is not a whole number in [0, 2^31)");

    private double Real(string word) => NumberText.TryParse(word, out double value) ? value : throw Fail($"{NumberText.Quote(word)} is not a number");

    private TableFormatException Fail(string cause) => new(lines[next - 1].Number, cause);
}
