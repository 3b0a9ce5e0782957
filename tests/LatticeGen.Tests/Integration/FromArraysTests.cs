using System.Numerics;
using CsCheck;

namespace LatticeGen.Tests;

public class FromArraysTests
{
    [Fact]
    public void EveryFormGivesTheBitsOfItsSpanTwinOnAnyThreads() => Gen.Select(Gen.Int[1, 4], Gen.Int[1, 4], Gen.Int[1, 3]).Holds(t =>
    {
        (int d, int components, int threads) = t;
        var source = new MonteCarlo(d, 100);
        var spans = new IntegrationOptions { Seed = 1, Measure = Measure.Custom(d, (u, x) => Doubled(u, x)) };
        var arrays = spans with { MaxThreads = threads, Measure = Measure.Custom(d, FromArrays.CubeMap((u, x) => Doubled(u, x))) };
        Assert.Equal(source.Integrate(x => x[^1] + d, spans), source.Integrate(FromArrays.Integrand(x => x[^1] + x.Length), arrays));
        Assert.Equal(
            source.IntegrateComplex(x => new Complex(x[0], x[^1]), spans).Value,
            source.IntegrateComplex(FromArrays.ComplexIntegrand(x => new(x[0], x[^1])), arrays).Value);
        Assert.Equal(
            source.IntegrateFunctions(components, (x, values) => values[^1] += x[0], [means => means[^1] * means[^1]], spans),
            source.IntegrateFunctions(
                components, FromArrays.VectorIntegrand((x, values) => values[^1] += x[0]),
                [FromArrays.MeanFunction(means => means[^1] * means[^1])], arrays));
    }, 20);

    [Fact]
    public void ACallWithinACallHasItsOwnArrayAndLaterCallsAllocateNothing()
    {
        Integrand inner = FromArrays.Integrand(x => x[0]), outer = FromArrays.Integrand(x => inner([5.0]) + x[0]);
        Assert.Equal(7, outer([2.0]));
        double[] point = [1];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 1000; i++) inner(point);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
    }

    private static double Doubled(ReadOnlySpan<double> unit, Span<double> point)
    {
        for (int j = 0; j < unit.Length; j++) point[j] = 2 * unit[j];
        return 1 + unit[0];
    }
}
