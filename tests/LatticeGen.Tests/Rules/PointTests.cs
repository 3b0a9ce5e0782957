using System.Numerics;
using CsCheck;

namespace LatticeGen.Tests;

public class PointTests
{
    [Fact]
    public void EveryWayOfAskingGivesTheExactPoints() =>
        Gen.Select(Gen.OneOf(Gen.Int[2, 400], Gen.Int[2, int.MaxValue], Gen.Const(int.MaxValue)), Gen.Int[1, 70], Gen.Int[0, 300], Gen.Int)
            .Holds(input =>
        {
            (int n, int d, int count, var random) = (input.Item1, input.Item2, Math.Min(input.Item3, input.Item1), new Random(input.Item4));
            int start = random.Next(2) == 0 ? n - count : random.Next(n - count);
            int[] z = [.. Enumerable.Range(0, d).Select(j => j == 1 ? n - 1 : random.Next(n))];
            double[] shift =
                [.. Enumerable.Range(0, d).Select(
                    j => j == 0 ? 0 : j == 2 ? Math.BitDecrement(1) : j == 3 ? Math.BitDecrement((double)random.Next(1, n) / n)
                        : random.NextDouble())];
            CheckLayouts(
                new Lattice(n, z).WithShift(shift), start, count, (i, j) => Shifted((long)i * z[j] % n, n, shift[j]),
                tolerance: Math.ScaleB(1, -52));
            CheckLayouts(new Lattice(n, z), start, count, (i, j) => (double)((long)i * z[j] % n) / n);
        }, 200);

    [Fact]
    public void PolynomialPointsHave53DigitsAndAnXorShift() =>
        Gen.Select(Gen.OneOf(Gen.Int[2, 300], Gen.Int[2, int.MaxValue]), Gen.Int).Holds(input =>
        {
            (int p, int n, var random) = (input.Item1, 1 << int.Log2(input.Item1), new Random(input.Item2));
            int[] q = [1, random.Next(n), random.Next(n)];
            double[] shift = [0, random.NextDouble(), random.NextDouble()];
            int count = Math.Min(n, 20), start = random.Next(2) == 0 ? n - count : random.Next(n - count);
            CheckLayouts(new PolynomialLattice(p, q).WithShift(shift), start, count,
                (i, j) =>
                    Math.ScaleB((long)Math.ScaleB(Oracle.PolynomialCoordinate(i, q[j], p), 53) ^ (long)Math.ScaleB(shift[j], 53), -53));
        });

    [Fact]
    public void LatticesAreEqualByValue()
    {
        Assert.True(new Lattice(7, [1, 3]) == new Lattice(7, [1, 3]) && new Lattice(7, [1, 3]) != new Lattice(8, [1, 3]));
        Assert.True(
            new PolynomialLattice(7, [1, 3]) == new PolynomialLattice(7, [1, 3])
                && new PolynomialLattice(7, [1, 3]) != new PolynomialLattice(7, [1, 2]));
    }

    [Fact]
    public void ForeachVisitsEveryPointOnce()
    {
        int i = 0;
        foreach (ReadOnlySpan<double> x in new Lattice(5003, [1, 77, 5]))
        {
            Assert.Equal([i / 5003.0, i * 77 % 5003 / 5003.0, i * 5 % 5003 / 5003.0], x.ToArray());
            i++;
        }

        Assert.Equal(5003, i);
    }

    [Fact]
    public void TheCharacterPropertyHolds()
    {
        Lattice lattice = new OnlineRule(new(2, 1, 1, 14)).Select(1, 0);
        foreach ((int a, int b) in from a in Enumerable.Range(-13, 27) from b in Enumerable.Range(0, 14) select (a, b))
        {
            Complex sum = 0;
            foreach (ReadOnlySpan<double> x in lattice) sum += Complex.FromPolarCoordinates(1, 2 * Math.PI * (a * x[0] + b * x[1]));
            Assert.InRange((sum / lattice.N - ((a * lattice.Z[0] + b * lattice.Z[1]) % lattice.N == 0 ? 1 : 0)).Magnitude, 0, 1e-13);
        }
    }

    [Fact]
    public void TheWalshCharacterPropertyHolds()
    {
        PolynomialLattice lattice = new OnlinePolynomialRule(new(2, 1, 1, degree: 4)).Select(1, 0);
        static int Exponent(int k, double x) => Enumerable.Range(0, 8).Sum(bit => (k >> bit) & (int)Math.ScaleB(x, bit + 1) & 1);

        // Frequencies past 2^m also test the digits past m. Two residues are equal where their expansions are.
        foreach ((int a, int b) in from a in Enumerable.Range(0, 64) from b in Enumerable.Range(0, 64) select (a, b))
        {
            int sum = 0;
            foreach (ReadOnlySpan<double> x in lattice) sum += 1 - 2 * ((Exponent(a, x[0]) + Exponent(b, x[1])) % 2);
            bool dual = Oracle.PolynomialCoordinate(a, lattice.Q[0], lattice.Modulus) == Oracle.PolynomialCoordinate(
                b, lattice.Q[1], lattice.Modulus);
            Assert.Equal(dual ? 16 : 0, sum);
        }
    }

    [Fact]
    public void SamplingATableIntoSpansAllocatesNothingAndCopiesNoVector()
    {
        LatticeTable table = LatticeTable.Create(new(20, 1, 2, 512), 1, 4);
        (var random, double[] shift, double[] block) = (new Random(1), new double[20], new double[20 * 100]);
        table.Sample(random, shift).GetBlock(0, block, shift);
        long before = GC.GetAllocatedBytesForCurrentThread();
        table.Sample(random, shift).GetBlock(0, block, shift);
        Lattice lattice = table.Sample(random, shift);
        lattice.GetPoints(3, block, shift);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Contains(table, entry => ReferenceEquals(entry, lattice));
        Assert.All(
            Enumerable.Range(0, 20),
            j => Expect.Close(Shifted(3 * lattice.Z[j] % lattice.N, lattice.N, shift[j]), block[j], 0, Math.ScaleB(1, -52)));
    }

    [Fact]
    public void BadRangesAndShiftsAreRefused()
    {
        var lattice = new Lattice(7, [1, 3]);
        Expect.Refusal("index must be at most 6", () => lattice.GetPoint(7, new double[2]));
        Expect.Refusal("multiple of the dimension", () => lattice.GetPoints(0, new double[3]));
        Expect.Refusal("do not lie among", () => lattice.GetBlock(int.MaxValue, new double[4]));
        Expect.Refusal("shift[1] must lie in [0, 1)", () => lattice.WithShift([0, 1]));
        Expect.Refusal("z[1] must lie in [0, 6]", () => _ = new Lattice(7, [1, 7]));
    }

    // {residue / n + shift}, in integers up to the last step.
    private static double Shifted(long residue, int n, double shift) =>
        Math.ScaleB((double)((((UInt128)residue << 80) / (uint)n + (UInt128)Math.ScaleB(shift, 80)) % (UInt128.One << 80)), -80);

    // All layouts have the same bits, and those are the expected value to within a distance modulo 1.
    private static void CheckLayouts(PointSet set, int start, int count, Func<int, int, double> expected, double tolerance = 0)
    {
        int d = set.Dimension;
        double[] rows = new double[count * d], columns = new double[count * d], singly = new double[count * d];
        set.GetPoints(start, rows);
        set.GetBlock(start, columns);
        for (int i = 0; i < count; i++) set.GetPoint(start + i, singly.AsSpan(i * d, d));
        Assert.Equal(rows, singly);
        Assert.Equal(Enumerable.Range(0, count * d).Select(k => rows[k % count * d + k / count]), columns);
        Assert.DoesNotContain(
            rows.Select((x, k) => Math.Abs(Math.IEEERemainder(x - expected(start + k / d, k % d), 1))),
            distance => !(distance <= tolerance));
        Assert.DoesNotContain(rows, x => double.IsNegative(x) || x >= 1);
    }
}
