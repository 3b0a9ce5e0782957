namespace LatticeGen;

/// <summary>The first component's estimate, once <see cref="RegressedReplications"/> has taken the others' errors off it.</summary>
internal sealed class ControlVariates(double[] controlMeans) : Summary
{
    private const int MostControls = 100;

    // Chance puts a mean this many half-widths off in about one run of a million.
    private const double Mismatch = 4;

    public override string Description => "controls #" + Fingerprint.Of<double>(controlMeans);

    public override double[] ControlMeans => controlMeans;

    /// <summary>Where the replications are not set, there are enough to fit each control and its tuned twin.</summary>
    public static IntegrationOptions With(IntegrationOptions? options, ReadOnlySpan<double> controlMeans, int usualReplications)
    {
        options = (options ?? new()) with { Summary = new ControlVariates(controlMeans.ToArray()) };
        int wanted = 2 * LeaveOneOut.ReplicationsPerControl * (controlMeans.Length + 1);
        return options.GivenReplications is null && wanted > usualReplications ? options with { Replications = wanted } : options;
    }

    public override void Check(int components, IntegrationOptions options)
    {
        Require.InRange(controlMeans.Length, 1, MostControls, "controlMeans.Length");
        Require.Finite(controlMeans, nameof(controlMeans));
        int least = LeaveOneOut.ReplicationsPerControl * controlMeans.Length + 1;
        if (options.Replications >= least && options.RandomShift) return;
        throw Require.OutOfRange(
            nameof(options.Replications),
            $"Fitting {controlMeans.Length} controls takes at least {least} shifted replications, but Replications is {options.Replications} and RandomShift {options.RandomShift}.");
    }

    public override Estimate[] Of(Estimate[] means, Func<double[][]> deviations)
    {
        bool Misses(Estimate control, double known) =>
            Math.Abs(control.Value - known) > Mismatch * Estimate.StudentQuantile(0.95, control.Replications - 1) * control.StandardError
                + Mismatch * (control.Verdict.Rounding + control.Verdict.Loss);
        bool anyMisses = controlMeans.Where((known, k) => Misses(means[k + 1], known)).Any();
        return [anyMisses ? means[0].With(EstimateWarnings.ControlMismatch) : means[0]];
    }
}
