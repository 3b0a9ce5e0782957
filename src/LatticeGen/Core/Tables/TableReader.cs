namespace LatticeGen.Core;

/// <summary>Reads every version of the .latticetable format.</summary>
internal sealed class TableReader(KeyedLines lines)
{
    /// <exception cref="TableFormatException">The text is not a whole, undamaged table.</exception>
    public static TableData Read(IEnumerable<string> text) =>
        new TableReader(new(text, TableWriter.Keyword, TableWriter.LatestVersion)).ReadTable();

    private TableData ReadTable()
    {
        var kind = (TableKind)lines.Choice("rule", TableWriter.KindNames);
        SpaceParameters space = ReadSpace(kind == TableKind.Polynomial ? Family.Walsh : Family.Korobov);
        TableParameters table = kind == TableKind.Sequence
            ? TableParameters.OfSequence(RuleParameters.OfSequence(space, lines.Count("min-points"), lines.Count("max-points")))
            : ReadRule(space);
        RuleParameters rule = table.Rule;
        lines.Check(rule.Problems().FirstOrDefault() ?? Checks.Entries(table.Entries, space.Dimension) ?? new SpaceModel(space).Overflow);
        bool plain = rule.MaxPoints == 1 << rule.Degree && rule.Prime == PrimeChoice.PerDraw && TableWriter.VersionFor(rule) == 1;
        if (kind == TableKind.Polynomial && !plain)
            throw lines.Fail("polynomial lattices need a power of two as max-points, a prime per-draw, product weights and best-of-r");
        if (lines.Version < TableWriter.VersionFor(rule)) throw lines.Fail("this rule needs format version 2");

        double? worstRatio = kind == TableKind.Sequence ? lines.Real("worst-ratio") : null;
        if (worstRatio is not (null or (>= 0 and <= double.MaxValue))) throw lines.Fail("'worst-ratio' must be finite and at least 0");
        var entries = new List<TableEntry>();
        while (entries.Count < table.Entries) entries.Add(ReadEntry(table));
        lines.End();
        return new(table, [.. entries]) { WorstRatio = worstRatio };
    }

    private SpaceParameters ReadSpace(Family family)
    {
        (int d, double alpha) = (lines.Count("d"), lines.Real("alpha"));
        SpaceParameters space = lines.IsNext("weights")
            ? new(family, d, alpha, null, new(lines.Reals("weights")))
            : new(family, d, alpha, lines.Real("gamma-decay"), null);
        double[]? listed = lines.IsNext("order-weights") ? lines.Reals("order-weights") : null;
        return space with { Orders = OrderParameters.Of(listed, lines.IsNext("factorial-power") ? lines.Real("factorial-power") : 0) };
    }

    private TableParameters ReadRule(SpaceParameters space)
    {
        RuleParameters rule = RuleParameters.Of(space, lines.Count("max-points")) with
        {
            Prime = (PrimeChoice)lines.Choice("prime", TableWriter.PrimeNames),
        };
        if (lines.Version > 1) rule = rule with { Search = (RuleSearch)lines.Choice("search", TableWriter.SearchNames) };
        return new(
            rule.ByComponents ? rule with { Tau = lines.Real("tau") } : ReadCandidates(rule), lines.Whole("seed"), lines.Count("entries"));
    }

    private RuleParameters ReadCandidates(RuleParameters rule)
    {
        rule = rule with { Eta = lines.Real("eta"), Policy = (CandidatePolicy)lines.Choice("policy", TableWriter.PolicyNames) };
        int candidates = lines.Count("candidates");
        if (rule.Policy == CandidatePolicy.Fixed) rule = rule with { Candidates = candidates };
        lines.Check(rule.Problems().FirstOrDefault());
        return candidates == rule.CountCandidates() ? rule : throw lines.Fail("the number of candidates does not follow from the policy");
    }

    private TableEntry ReadEntry(TableParameters table)
    {
        RuleParameters rule = table.Rule;
        string[] words = lines.Take("entry");
        if (words.Length != rule.Space.Dimension + 2) throw lines.Fail("an entry is a modulus, a squared error and d components");
        int modulus = lines.ToCount(words[0]);
        int size = table.Kind == TableKind.Polynomial && modulus > 0 ? 1 << BinaryPolynomial.Degree(modulus) : modulus;
        int[] components = [.. words.Skip(2).Select(lines.ToCount)];
        double error = lines.ToReal(words[1]);
        if (error is not (>= 0 and <= double.MaxValue)) throw lines.Fail("the entry's squared error must be finite and at least 0");
        if (size <= rule.MaxPoints - rule.MaxPoints / 2 || size > rule.MaxPoints || components.Any(z => z < 1 || z >= size))
            throw lines.Fail("the entry's numbers are out of range");
        string? fault = table.Kind switch
        {
            TableKind.Sequence =>
                size == rule.MaxPoints && components.All(z => z % 2 == 1)
                    ? null
                    : "a sequence has max-points as its modulus, and odd components",
            TableKind.Polynomial when BinaryPolynomial.IsIrreducible(modulus) => null,
            TableKind.Lattice when Primes.IsPrime(modulus) => null,
            _ => "the entry's modulus has a factor",
        };
        return fault is null ? new(new(modulus, components), error) : throw lines.Fail(fault);
    }
}
