namespace LatticeGen.TestHost;

public static partial class Digest
{
    private const RuleSearch Cbc = RuleSearch.ComponentByComponent;

    /// <summary>CBC, order weights and sequences: in doubles, in double-double, and below the resolution.</summary>
    private static string OfComponents()
    {
        var values = new List<double[]>();
        foreach (LatticeTable table in new[] { Plain.Table, Noisy.Table, Ranked.Table, Unresolved.Table, Tied.Table, Pod.Table,
            PodBest.Table })
        {
            AddTable(table, values);
        }

        var space = new KorobovSpace(6, 2, 1, new([1, 2, 0, 1]));
        LatticeSequence online = LatticeSequence.Construct(space, 32, 1 << 15);
        if (online.Lattice != Growing.Table.Lattice)
            throw new InvalidOperationException("The sequence differs from the one made at run time.");
        values.Add(
            [.. online.Lattice.Z, online.WorstErrorRatio!.Value, Growing.Table.WorstErrorRatio!.Value,
                .. KorobovSpace.ForPde([0.7, 0.1]).Weights]);
        return Hash(values);
    }

    [RandomizedLatticeRule(30, 1, 1, 16384, 1, Entries = 3, Search = Cbc)]
    private static partial class Plain;

    [RandomizedLatticeRule(5, 3, 2, 65536, 2, Entries = 2, Search = Cbc)]
    private static partial class Noisy;

    [RandomizedLatticeRule(6, 2.5, 2, 20000, 3, Entries = 3, Search = Cbc, Tau = 0.5)]
    private static partial class Ranked;

    [RandomizedLatticeRule(4, 9, 1, 9000, 4, Entries = 4, Search = Cbc, Tau = 0.1)]
    private static partial class Unresolved;

    [RandomizedLatticeRule(7, 1, 0, 60, 5, Entries = 8, Search = Cbc)]
    private static partial class Tied;

    [RandomizedLatticeRule(40, 1, 2, 3000, 6, Entries = 3, Search = Cbc, FactorialPower = 0.7)]
    private static partial class Pod;

    [RandomizedLatticeRule(12, 2, 1, 3000, 7, Entries = 3, OrderWeights = [1, 0, 5])]
    private static partial class PodBest;

    [LatticeSequence(6, 2, 1, 32, 1 << 15, OrderWeights = [1, 2, 0, 1])]
    private static partial class Growing;
}
