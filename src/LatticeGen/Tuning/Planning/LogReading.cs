using LatticeGen.Core;

namespace LatticeGen;

/// <summary>For an integrand that is a logarithm. Its raw values have those of the points' weights added.</summary>
internal sealed class LogReading(LogIntegrand integrand, Watch watch) : Reading(watch)
{
    // Below the logarithm of the largest double.
    private const double Ceiling = 700;

    private bool hasShift;

    public override void Open() => integrand.Shift = null;

    public override void Close(double logShift) => integrand.Shift = logShift;

    public override void FindScale(Pilot pilot, TuningData plain)
    {
        if (pilot.Left > 0) Rescale(pilot.Evaluate(pilot.Uniforms((int)Math.Min(pilot.Left, pilot.Budget.TrialPoints)), plain));
    }

    public override void Rescale(Sample sample)
    {
        double largest = sample.Raw[0].Max();
        if (largest > LogIntegrand.Nothing && (!hasShift || largest > LogShift)) (LogShift, hasShift) = (largest, true);
    }

    public override void Learn(Sample first) => Plateau = first.Raw[0].Contains(LogIntegrand.Nothing) ? [0] : null;

    public override double[] Values(Sample sample, int component) =>
        Array.ConvertAll(Logs(sample), log => Math.Exp(Math.Min(log - LogShift, Ceiling)));

    public override bool IsOnPlateau(Sample sample, int point) => sample.Raw[0][point] == LogIntegrand.Nothing;

    public override (double[] Logs, bool IsFinal) LogSizes(IReadOnlyList<Sample> samples, double[] weights, int wanted) =>
        ([.. samples.SelectMany(Logs)], true);

    private static double[] Logs(Sample sample) =>
        [.. sample.Raw[0].Zip(
            sample.Weights, (raw, weight) => raw > LogIntegrand.Nothing ? raw - Math.Log(weight) : double.NegativeInfinity)];
}
