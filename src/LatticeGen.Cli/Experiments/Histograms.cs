using MathNet.Numerics.Statistics;

namespace LatticeGen.Cli;

/// <summary>log10 e of many draws of one method.</summary>
internal sealed record ErrorSample(int N, string Method, double[] Log10Errors)
{
    private const double BinWidth = 0.05;

    public double Median => Log10Errors.Median();

    public IEnumerable<(double From, double To, double Share)> Bins() => Log10Errors
        .CountBy(value => (int)Math.Floor(value / BinWidth))
        .OrderBy(bin => bin.Key)
        .Select(bin => (bin.Key * BinWidth, (bin.Key + 1) * BinWidth, (double)bin.Value / Log10Errors.Length));
}

/// <summary>The paper's first experiment: the distribution of the worst-case error at d = 20, alpha = 2, gammaDecay = 3.</summary>
internal static class Histograms
{
    private static readonly int[] Sizes = [251, 2039];
    private static readonly string[] Methods = ["random vectors", "best of r", "randomized CBC"];

    public static ErrorSample[] Run(long seed, int draws, IProgress<double>? progress, CancellationToken cancellation)
    {
        var space = new KorobovSpace(d: 20, alpha: 2, gammaDecay: 3);
        return Cases.Run([.. from method in Methods from n in Sizes select (n, method)], sample =>
        {
            RuleSource source = sample.method switch
            {
                "random vectors" => new OnlineRule(new(space, sample.n) { Prime = PrimeChoice.Fixed, Candidates = 1 }),
                "best of r" => new OnlineRule(new(space, sample.n) { Prime = PrimeChoice.Fixed }),
                _ => new CbcRule(space, sample.n) { Prime = PrimeChoice.Fixed },
            };
            return new ErrorSample(
                sample.n, sample.method,
                [.. Enumerable.Range(0, draws).Select(
                    i => Math.Log10(space.WorstCaseError(source.Sample(seed, i).Lattice, cancellation)))]);
        }, progress, cancellation);
    }
}
