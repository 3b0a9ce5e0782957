using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Replications whose control variates are taken off by <see cref="LeaveOneOut"/>.</summary>
/// <param name="outputs">All that is summed.</param>
/// <param name="regression">Where the rule's own controls are.</param>
/// <param name="controlMeans">The integrals of the components after the first, where they are controls for it.</param>
internal sealed class RegressedReplications(int outputs, Regression regression, double[] controlMeans) : KeptReplications(outputs)
{
    public override Moments[] Moments => [.. Enumerable.Range(0, regression.Components).Select(component => Of(Corrected(component)))];

    public override int Room => MaxValues / Outputs - Count;

    public override Replications ForMore() => this;

    // Of a component and its twin, the one that varies less is the nearer to what the fit leaves.
    public override int Witness(int component) =>
        regression.TwinOf(component) is int twin && Spread(twin) < Spread(component) ? twin : component;

    /// <summary>For each component, how far each replication is from their mean.</summary>
    public double[][] Deviations() => [.. Enumerable.Range(0, regression.Components).Select(Corrected).Select(values =>
    {
        DoubleDouble mean = Of(values).Mean;
        return Array.ConvertAll(values, value => (value - mean).Hi);
    })];

    private static Moments Of(IEnumerable<DoubleDouble> values) => With([default], 0, values.Select(value => new[] { value }))[0];

    private double Spread(int output) => Of(Values.Select(value => value[output])).StandardError(Count);

    // In the order in which they are used, as far as the replications allow.
    private IEnumerable<double[]> Controls(int component, Func<EstimatedControl, double> shift)
    {
        int given = component == 0 ? controlMeans.Length : 0;
        for (int k = 1; k <= given; k++)
        {
            // Where the rule has a control right but for rounding, its errors do not average to 0, and predict nothing.
            double rounding = 1024 * DoubleDouble.Roundoff * Evidence.Totals[k].Magnitude / Math.Max(Evidence.Sets, 1);
            if (Spread(k) > rounding) yield return [.. Values.Select(value => (value[k] - controlMeans[k - 1]).Hi)];
        }

        foreach (EstimatedControl control in regression.EstimatedOf(component))
            yield return [.. Values.Select(value => value[control.Output].Hi + shift(control))];
        for (int c = component; c <= component + given; c++)
        {
            if (regression.TwinOf(c) is int twin) yield return [.. Values.Select(value => (value[twin] - value[c]).Hi)];
        }

        foreach (int output in regression.Shared) yield return [.. Values.Select(value => value[output].Hi)];
    }

    private DoubleDouble[] Corrected(int component)
    {
        double[] relative = [.. Values.Select(value => (value[component] - Values[0][component]).Hi)];
        (double[] corrections, double widening) = LeaveOneOut.Fit(relative, Controls(component, _ => 0));
        DoubleDouble[] corrected = [.. Values.Select((value, r) => value[component] - corrections[r])];
        Moments moments = Of(corrected);
        (DoubleDouble mean, double error) = (moments.Mean, moments.StandardError(Count));
        if (error > 0) widening = double.Hypot(widening, ErrorOfMeans(component, relative, corrections.Average()) / error);
        return Array.ConvertAll(corrected, value => value + (widening - 1) * (value - mean).Hi);
    }

    // What the errors of estimated means pass on to the result. Each estimate in turn stands in for their mean.
    private double ErrorOfMeans(int component, double[] relative, double correction)
    {
        if (regression.EstimatedOf(component) is not [{ Deviations.Length: int runs }, ..]) return 0;
        double Move(int run) =>
            LeaveOneOut.Fit(relative, Controls(component, own => own.Deviations[run])).Corrections.Average() - correction;
        return Enumerable.Range(0, runs).Select(Move).Aggregate(double.Hypot) / Math.Sqrt(runs * (runs - 1.0));
    }
}
