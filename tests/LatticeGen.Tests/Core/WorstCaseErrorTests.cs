using System.Text.Json;
using CsCheck;

namespace LatticeGen.Tests;

public class WorstCaseErrorTests
{
    private static readonly JsonElement Reference =
        JsonDocument.Parse(File.ReadAllText(Repository.Data("worst-case-errors.json"))).RootElement;

    public static TheoryData<int> Rows(string kind) => [.. Enumerable.Range(0, Reference.GetProperty(kind).GetArrayLength())];

    [Theory]
    [MemberData(nameof(Rows), "korobov")]
    public void KorobovReferenceRows(int index)
    {
        JsonElement row = Reference.GetProperty("korobov")[index];
        int[] z = row.GetProperty("z").Deserialize<int[]>()!;
        var space = new KorobovSpace(z.Length, Number(row, "alpha"), Number(row, "gammaDecay"));
        ErrorAssessment error = space.AssessError(new((int)Number(row, "n"), z));
        Expect.Close(Number(row, "squaredError"), error.SquaredError, 1e-14, space.SquaredErrorResolution);
        Expect.Close(Number(row, "kernelPeak"), space.KernelPeak, 1e-13);
        Assert.InRange(space.SquaredErrorResolution, 0, 1e-28 * space.KernelPeak);
        Assert.False(error.IsUpperBound);
    }

    [Theory]
    [MemberData(nameof(Rows), "walsh")]
    public void WalshReferenceRows(int index)
    {
        JsonElement row = Reference.GetProperty("walsh")[index];
        int[] q = row.GetProperty("q").Deserialize<int[]>()!;
        double error =
            new WalshSpace(q.Length, Number(row, "alpha"), Number(row, "gammaDecay")).WorstCaseError(new((int)Number(row, "modulus"), q));
        Expect.Close(Number(row, "squaredError"), error * error, 1e-14);
    }

    [Theory]
    [MemberData(nameof(Rows), "bound")]
    public void BoundReferenceRows(int index)
    {
        JsonElement row = Reference.GetProperty("bound")[index];
        var space = new KorobovSpace((int)Number(row, "d"), Number(row, "alpha"), Number(row, "gammaDecay"));
        (int n, double eta) = ((int)Number(row, "n"), Number(row, "eta"));
        Expect.Close(Number(row, "bound"), space.WorstCaseErrorBound(n, eta, Number(row, "lambda")).Value, 1e-13);
        double onGrid = Enumerable.Range(0, 2000).Min(i => space.WorstCaseErrorBound(n, eta, 0.5 + (space.Alpha - 0.5) * i / 2000).Value);
        Assert.InRange(space.WorstCaseErrorBound(n, eta).Value, onGrid * (1 - 1e-4), onGrid * (1 + 1e-12));
    }

    // w(r / n) in two parts, from mpmath at 90 digits.
    [Theory]
    [InlineData(0.5000001, 1021, 1, 10.181320778823789, -2.2264694963445856e-16)]
    [InlineData(0.5000001, 1021, 300, -0.933676025053848, 4.6612479010381203e-17)]
    [InlineData(0.51, 65521, 3, 15.231857285273179, -7.990734344001752e-16)]
    [InlineData(0.75, 1021, 300, -0.8698177420220622, -4.2329490048172896e-17)]
    [InlineData(1.0000000000000002, 1021, 1, 3.2705538578974167, -4.6569685228068716e-17)]
    [InlineData(1.0000000000000002, 1021, 300, -0.8058944695695895, 4.013261442246629e-17)]
    [InlineData(1.4999999999999998, 1021, 300, -0.7003428033108842, -2.952508531893764e-17)]
    [InlineData(1.4999999999999998, 65521, 3, 2.4041130073460857, -1.117976819047562e-16)]
    [InlineData(1.5, 1021, 300, -0.7003428033108842, 9.040446269175963e-18)]
    [InlineData(1.5, 65521, 3, 2.4041130073460852, 1.563215937656894e-16)]
    [InlineData(2.5, 1021, 1, 2.073809987892099, -9.663853228045108e-17)]
    [InlineData(7.25, 1021, 300, -0.5439166765851315, 1.6924506308154794e-17)]
    [InlineData(15.5, 1021, 300, -0.5438433044601491, -3.735331692782973e-17)]
    [InlineData(15.5, 65521, 3, 1.9999999181673758, 3.6687269117620716e-17)]
    [InlineData(15.999999999999998, 1021, 300, -0.5438433040633527, 8.135925502111368e-18)]
    public void KernelValuesAreGoodToDoubleDouble(double alpha, int n, int residue, double hi, double lo)
    {
        Kernel kernel = Kernel.For(Family.Korobov, alpha);
        double[] his = new double[8], los = new double[8];
        kernel.On(new IntegerRing(n), 1, default)([residue, n - residue], his, los);
        Assert.All([0, 1], i => Assert.InRange(Math.Abs(his[i] - hi + (los[i] - lo)), 0, Kernel.RelativeError * kernel.AtZero.Hi));
    }

    // In one dimension the dual lattice is the multiples of N, so e^2 = 2 zeta(2 alpha) / N^(2 alpha).
    [Fact]
    public void OneDimensionHasItsClosedFormAtAnySmoothness() =>
        Gen.Select(Gen.OneOf(Gen.Double[0.501, 16], Gen.Int[2, 32].Select(k => k / 2.0)), Gen.Int[2, 5000]).Holds(input =>
        {
            var space = new KorobovSpace(1, input.Item1, 0);
            double expected = (space.KernelPeak - 1) * Math.Pow(input.Item2, -2 * input.Item1);
            ErrorAssessment error = space.AssessError(new(input.Item2, [1]));
            Expect.Close(expected, error.SquaredError, 1e-13, 2 * space.SquaredErrorResolution);
            Assert.True(!error.IsUpperBound || error.SquaredError >= expected);
        }, 40);

    [Fact]
    public void AnyLatticeMatchesExactArithmetic() =>
        Gen.Select(Gen.Int[2, 1100], Gen.Int[1, 4], Gen.Select(Gen.Int[0, 5000], Gen.Int[0, 12]).Array[1, 5]).Holds(input =>
        {
            (int n, int alpha, (int Z, int Halvings)[] dimensions) = input;
            int[] z = [.. dimensions.Select(x => x.Z % n)], halvings = [.. dimensions.Select(x => x.Halvings)];
            var space = new KorobovSpace(alpha, [.. halvings.Select(h => Math.ScaleB(1, -h))]);
            Expect.Close(
                Oracle.ToDouble(Oracle.ExactSquaredError(n, z, alpha, halvings)), space.AssessError(new(n, z)).SquaredError, 1e-15,
                2 * space.SquaredErrorResolution);
        });

    [Fact]
    public void AnyPolynomialLatticeMatchesThePlainFormula() =>
        Gen.Select(Gen.Int[2, 300], Gen.Double[0.6, 3], Gen.Int[0, 1000].Array[1, 4]).Holds(input =>
        {
            int[] q = [.. input.Item3.Select(value => value % (1 << int.Log2(input.Item1)))];
            double expected = Oracle.WalshSquaredError(input.Item1, q, input.Item2, Oracle.Decay(q.Length, 1));
            Expect.Close(expected, new WalshSpace(q.Length, input.Item2, 1).AssessError(new(input.Item1, q)).SquaredError, 1e-12, 1e-13);
        }, 50);

    [Fact]
    public void AnErrorBelowTheResolutionIsAnUpperBound()
    {
        var space = new KorobovSpace(2, 8, 0);
        ErrorAssessment error = space.AssessError(new(65521, [1, 18303]));
        Assert.True(error.IsUpperBound);
        Assert.InRange(error.SquaredError, space.SquaredErrorResolution, 2 * space.SquaredErrorResolution);
    }

    [Fact]
    public void HugeWeightsGiveTheRightFigureOrTheirCause()
    {
        Expect.Refusal("weights are too large", () => _ = new KorobovSpace(750, 1, 0));
        Expect.Refusal("weights are too large", () => _ = new KorobovSpace(10, 1, -1e300));
        Expect.Refusal("weights are too large", () => _ = new KorobovSpace(1, [double.MaxValue]));
        var spec = new RuleSpec(400, 1, 0, 101);
        Lattice lattice = new OnlineRule(spec).Select(1, 0);
        Expect.Close(Oracle.SquaredError(lattice.N, lattice.Z, 1, spec.Space.Weights), spec.Space.AssessError(lattice).SquaredError, 1e-12);
    }

    [Fact]
    public void WeightsThatUnderflowAreLeftOutOfTheArithmetic()
    {
        var spec = new RuleSpec(100_000, 2, 80, 251);
        Lattice lattice = new OnlineRule(spec).Select(1, 0);
        Assert.Single(spec.Space.Model.ByWeight);
        Expect.Close(Math.Pow(Math.PI, 4) / 45 / Math.Pow(lattice.N, 4), spec.Space.AssessError(lattice).SquaredError, 1e-14);
        Assert.Equal(0, new KorobovSpace(1, [0, 0]).WorstCaseError(new(5, [1, 2])));
    }

    [Fact]
    public void DecayingWeightsArePowers() => Gen.Double[-0.2, 9].Holds(decay =>
        Assert.All(
            new KorobovSpace(100, 1, decay).Weights.Zip(Oracle.Decay(100, decay)),
            pair => Expect.Close(pair.Second, pair.First, 3e-16)), 20);

    [Fact]
    public void AtLeastEtaOfAllVectorsAreGoodAndTheDiagonalIsNot()
    {
        var space = new KorobovSpace(2, 2, 1);
        Assert.InRange(Enumerable.Range(1, 250).Count(z => space.IsInGoodSet(new(251, [1, z]), 0.9)), 225, 249);
        Assert.False(space.IsInGoodSet(new(251, [1, 1])));
        Expect.Refusal("not prime", () => space.WorstCaseErrorBound(250));
        Expect.Refusal("lambda", () => space.WorstCaseErrorBound(251, 0.5, 2));
    }

    [Fact]
    public void TheSizeConditionHasItsLeastM()
    {
        // At lambda = 1/2 the product is the kernel's peak, 3.2838..., so (1 - eta) M >= 6.57.
        Assert.Equal(14, new RuleSpec(20, 2, 3, 100).LeastMaxPoints);
        Assert.Equal(66, new RuleSpec(20, 2, 3, 100) { Eta = 0.9 }.LeastMaxPoints);
        Assert.True(new RuleSpec(20, 2, 3, 14).MeetsSizeCondition);
        Assert.False(new RuleSpec(20, 2, 3, 13).MeetsSizeCondition);
        Assert.Equal(Math.Pow(2, -80), new RuleSpec(20, 2, 3, 65536).FailureProbability);

        // With a weight of 10 a larger lambda is better: at lambda = 1 the product is 1 + 20 zeta(2) = 33.9.
        Assert.InRange(new RuleSpec(1, 2, [10], 100).LeastMaxPoints, 100, 136);
    }

    private static double Number(JsonElement row, string name) => row.GetProperty(name).GetDouble();
}
