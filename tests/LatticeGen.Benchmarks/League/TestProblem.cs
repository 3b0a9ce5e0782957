using System.Numerics;

namespace LatticeGen.Benchmarks;

/// <summary>An integrand of uniform or of standard normal variables.</summary>
/// <param name="Name">As the tables show it.</param>
/// <param name="Dimension">The number of variables.</param>
/// <param name="IsNormal">Whether they are normal.</param>
/// <param name="Integrand">Safe to call from several threads.</param>
/// <param name="Mean">A published or exact value to a few digits, which checks the transcription; null where there is none.</param>
internal sealed record TestProblem(string Name, int Dimension, bool IsNormal, Integrand Integrand, double? Mean = null)
{
    public Measure? Measure { get; } = IsNormal ? Measure.Gaussian(Dimension) : null;

    /// <summary>One member of each family, in 5 and in 20 variables, with its exact integral.</summary>
    public static TestProblem[] Genz { get; } =
    [
        .. from d in new[] { 5, 20 }
           from name in Cli.Genz.Names
           let function = Cli.Genz.Named(name, d)
           select new TestProblem($"genz-{name}-{d}", d, false, function.Integrand, function.Integral),
    ];

    public Estimate Integrate(IntegrationOptions options) => Integrator.Integrate(Dimension, Integrand, options with { Measure = Measure });

    /// <summary>A run for each of the seeds 1 to count, on all processors.</summary>
    public Estimate[] ForSeeds(int count, Func<IntegrationOptions, Estimate> run) =>
        SeededRuns.Of(count, seed => run(new() { Seed = seed, Measure = Measure }));

    /// <summary>A uniform variable on a range.</summary>
    public static double Between(double u, double lower, double upper) => lower + u * (upper - lower);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = default;
        int j = 0;
        for (; j <= a.Length - Vector<double>.Count; j += Vector<double>.Count)
            sums += new Vector<double>(a[j..]) * new Vector<double>(b[j..]);
        double sum = Vector.Sum(sums);
        for (; j < a.Length; j++) sum += a[j] * b[j];
        return sum;
    }
}
