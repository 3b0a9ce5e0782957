using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What a plan sums on one replication, without the model and with all of it taken off.</summary>
internal sealed class Comparison
{
    private readonly double[][] without, with;
    private readonly Lazy<Gauge> gauge;

    public Comparison(
        TuningData plan, Spectrum[] strata, PointSet set, TrainingSet examples, Surrogate model, CancellationToken cancellation)
    {
        (double[] factors, double[][] controls) = ControlStage.At(set, plan, cancellation);
        (without, with) = (Array.ConvertAll(examples.Values, values => Dense.Product(values, examples.Weights)), model.Misses(examples));
        for (int c = 0; c < controls.Length; c++) Columns.AddScaled(-1, controls[c], without[c]);
        gauge = new(() => new(strata, new(plan, set, factors, cancellation)));
    }

    public double[] Blend(int component, double share)
    {
        double[] values = new double[with[component].Length];
        Columns.AddScaled(1 - share, without[component], values);
        Columns.AddScaled(share, with[component], values);
        return values;
    }

    public double Error(int component, double share) => gauge.Value.ErrorOf(Blend(component, share));

    /// <summary>The variance of the logarithm of a ratio of two of its variances, were they independent.</summary>
    public double Noise(int component, double share) =>
        2 / gauge.Value.Freedom + Dense.Concentration(without[component]) + Dense.Concentration(Blend(component, share));
}
