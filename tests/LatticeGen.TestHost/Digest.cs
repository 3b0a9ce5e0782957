using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace LatticeGen.TestHost;

/// <summary>
/// Hashes of many results that must have the same bits everywhere. The packaging check also compiles these files,
/// for .NET 8 and for Native AOT.
/// </summary>
public static partial class Digest
{
    /// <summary>One hash a line, so that a new one leaves those of earlier releases as they are.</summary>
    public static string Compute() => OfBestOfR() + "\n" + OfComponents();

    private static string OfBestOfR()
    {
        var values = new List<double[]>();
        foreach (LatticeTable table in new[] { Usual.Table, Line.Table, Plane.Table, Equal.Table, Smooth.Table, Half.Table, Primes.Table })
            AddTable(table, values);

        if (!Walsh.Table.SequenceEqual(PolynomialLatticeTable.Create(Walsh.Table.Spec, 7, 4)))
            throw new InvalidOperationException("The polynomial table differs from the online draws.");
        if (RuleSource.For(typeof(Usual), Usual.Table.Spec) != Usual.Table)
            throw new InvalidOperationException("RuleSource.For missed the table.");
        foreach (PointSource source in new PointSource[] { Usual.Table, Walsh.Table.PadTo(20) })
        {
            var options = new IntegrationOptions { Seed = 3, Replications = 3, MaxThreads = Environment.ProcessorCount };
            Estimate plain = source.Integrate(x => x[0] * x[19] + x[7], options);
            Estimate path = source.Integrate(
                x => x[4] * x[19], options with { Measure = Measure.BrownianMotion(20, 1), Periodization = Periodization.Tent });
            values.Add([plain.Value, plain.StandardError, path.Value, path.StandardError]);
        }

        return Hash(values);
    }

    private static void AddTable(LatticeTable table, List<double[]> values)
    {
        var online = (OnlineRule)RuleSource.For(typeof(Digest), table.Spec);
        for (int i = 0; i < table.Count; i++)
        {
            if (!online.Select(table.Seed, i).Equals(table[i]))
                throw new InvalidOperationException($"Entry {i} of {table.Spec} differs from the online draw.");
            values.Add([table[i].N, .. table[i].Z, table.Spec.Space.AssessError(table[i]).SquaredError]);
        }
    }

    private static string Hash(List<double[]> rows)
    {
        var text = new StringBuilder();
        foreach (double[] row in rows)
            text.AppendJoin(' ', row.Select(value => value.ToString("R", CultureInfo.InvariantCulture))).Append('\n');
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 12);
    }

    [RandomizedLatticeRule(20, 2, 3, 65536, 42, Entries = 3)]
    private static partial class Usual;

    [RandomizedLatticeRule(1, 1, 0, 500, 1, Entries = 4)]
    private static partial class Line;

    [RandomizedLatticeRule(2, 2, 1, 60, 2, Entries = 16)]
    private static partial class Plane;

    [RandomizedLatticeRule(3, 1, 0, 24, 3, Entries = 16)]
    private static partial class Equal;

    [RandomizedLatticeRule(3, 6, 2, 9000, 4, Entries = 4)]
    private static partial class Smooth;

    [RandomizedLatticeRule(9, 1.5, 2.5, 5000, 5, Entries = 4)]
    private static partial class Half;

    [RandomizedLatticeRule(5, 0.8, 1, 700, 6, Entries = 4, Prime = PrimeChoice.PerCandidate)]
    private static partial class Primes;

    [RandomizedPolynomialLatticeRule(6, 1.5, 2, 11, 7, Entries = 4)]
    private static partial class Walsh;
}
