using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Replications whose control variates are taken off by <see cref="LeaveOneOut"/>.</summary>
internal sealed class RegressedReplications(int outputs, Regression regression) : KeptReplications(outputs)
{
    public override Moments[] Moments => [.. Enumerable.Range(0, regression.Components).Select(Corrected)];

    public override int Room => MaxValues / Outputs - Count;

    public override Replications ForMore() => this;

    // Of a component and its twin, the one that varies less is the nearer to what the fit leaves.
    public override int Witness(int component) =>
        regression.TwinOf(component) is int twin && Spread(twin) < Spread(component) ? twin : component;

    private double Spread(int output) => Of(Values.Select(value => value[output])).StandardError(Count);

    private Moments Corrected(int component)
    {
        IEnumerable<double[]> controls = regression.Shared.Select(output => Values.Select(value => value[output].Hi).ToArray());
        if (regression.TwinOf(component) is int twin) controls = controls.Prepend([.. Values.Select(value => (value[twin] - value[component]).Hi)]);
        double[] corrections = LeaveOneOut.Corrections([.. Values.Select(value => (value[component] - Values[0][component]).Hi)], controls);
        return Of(Values.Select((value, r) => value[component] - corrections[r]));
    }

    private static Moments Of(IEnumerable<DoubleDouble> values) => With([default], 0, values.Select(value => new[] { value }))[0];
}
