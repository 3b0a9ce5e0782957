namespace LatticeGen;

/// <summary>Warnings in words.</summary>
public static class EstimateWarningsExtensions
{
    /// <summary>A line for each warning that is set: its name, what was seen, and the remedy.</summary>
    public static IEnumerable<string> Explain(this EstimateWarnings warnings) =>
        Enum.GetValues<EstimateWarnings>().Where(one => (warnings & one) != 0).Select(one => $"{one}: {Of(one)}");

    private static string Of(EstimateWarnings warning) => warning switch
    {
        EstimateWarnings.OnlyZeros =>
            "every value was 0. If the integral is not, centre the measure on where it lies, or let Integrator search with a larger budget.",
        EstimateWarnings.FewPoints =>
            "a few points carry the sum. Use Integrator or a larger budget, centre and scale the measure, and check that the integral exists.",
        EstimateWarnings.Skewed =>
            "the replications are too skewed for the interval. Use Integrator, DampedTails for normal variables, or a smooth periodization for a singular end.",
        EstimateWarnings.JacobianMismatch =>
            "the periodization's Jacobians do not average to 1. In this many variables use the tent.",
        EstimateWarnings.Nonlinear =>
            "the function is not smooth or not finite within the means' intervals, as where a denominator's holds 0. Spend more, or check that it exists.",
        EstimateWarnings.ControlMismatch =>
            "a control variate is far from the mean given for it, and its error passes to the result. Check that mean, to all its digits.",
        EstimateWarnings.LevelBias =>
            "the levels' means did not fall far enough. Check that they converge, and allow more levels or a larger budget.",
        EstimateWarnings.NarrowMap =>
            "this old tuning looks only near its peak, and misses whatever lies elsewhere. Tune again: new tunings look everywhere.",
        EstimateWarnings.FailedCalls =>
            "some calls failed, and the interval does not allow for their true values. Look at where they fail.",
        EstimateWarnings.BeyondSample =>
            "too few points lie beyond this level, so only one bound holds. Spend more, or tune for it: Uncertainty.Quantile, --far-quantile.",
        EstimateWarnings.HeavyTail =>
            "the tail is so heavy that this rests on a few extreme values, and may be infinite. Quantiles are not affected.",
        _ => "part of the integral lies nearer a boundary than doubles resolve. Check that it exists, and move the singular end to 0.",
    };
}
