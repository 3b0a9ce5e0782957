namespace LatticeGen;

/// <summary>What one replication's calls add to the means of an emulator that has not seen them. The sum is unbiased.</summary>
/// <remarks>
/// Write the model as f = g + r, with g the emulator. A component's mean is a quadratic form (f, K f), which is
/// (g, K g) + 2 (r, K g) + (r, K r). The middle term holds most of the error. It needs r at single points only, since K g takes
/// no call: for a first-order index it is g's mean given the factor, less its mean, and for a total index it is g less its mean
/// over the factor. Only the last term needs the pairs, and it is as small as the square of r.
/// </remarks>
internal sealed class Correction
{
    private readonly Emulator emulator;
    private readonly PickFreeze design;
    private readonly CallSet set;
    private readonly int[] separate;
    private readonly double[][] signals, emulated, misses;

    /// <param name="emulator">The stand-in.</param>
    /// <param name="design">With its factors in the measure's own variables.</param>
    /// <param name="set">The calls.</param>
    /// <param name="scales">Those of the emulator.</param>
    /// <param name="cancellation">Stops the emulator.</param>
    public Correction(Emulator emulator, PickFreeze design, CallSet set, OutputScales scales, CancellationToken cancellation)
    {
        (this.emulator, this.design, this.set, separate) = (emulator, design, set, set.Separate(design.Factors.Calls));
        int count = set.Sources.Length;
        signals = emulator.At(set.Columns([.. Enumerable.Range(0, count)]), count, cancellation);
        emulated = [.. Enumerable.Range(0, design.Outputs).Select(c => emulator.Output(c, signals))];

        // A skipped call takes the emulator's value, until its pair is taken out again.
        misses = [.. scales.Rows(set.Values).Zip(emulated, Emulator.Difference)];
        foreach (double[] row in misses) row.AsSpan().Replace(double.NaN, 0);
        Leaves = Array.ConvertAll(misses, row => Dense.Product(AtSeparate(row), AtSeparate(set.Weights)));
    }

    /// <summary>For each output, the weighted r at the calls that share no variable.</summary>
    public double[][] Leaves { get; }

    /// <summary>Adds the terms that single points give.</summary>
    /// <param name="partners">Sets of independent points, each as many as the leaves, over which K g is averaged.</param>
    /// <param name="means">Those of every output's components.</param>
    /// <param name="cancellation">Stops the emulator.</param>
    public void AddSingles(double[][] partners, Span<double> means, CancellationToken cancellation)
    {
        (int count, Factors factors) = (separate.Length, design.Factors);
        for (int c = 0; c < design.Outputs; c++)
        {
            double cross = Dense.Dot(Leaves[c], AtSeparate(emulated[c]));
            means[c * design.Size] += Columns.Sum(Leaves[c]) / count;
            means[c * design.Size + 1] += (2 * cross + Dense.Dot(Leaves[c], AtSeparate(misses[c]))) / count;
        }

        (double[] points, double[][] own) = (set.Columns(separate), Array.ConvertAll(signals, AtSeparate));
        double[][] Mean(Func<double[], double[][]> at) => Average(Array.ConvertAll(partners, partner => at(partner)));
        double[][] level = Mean(partner => emulator.At(partner, count, cancellation));
        foreach ((int g, int[] group) in factors.Groups.Index())
        {
            double[][] given = Mean(partner => emulator.AtMixed(partner, points, group, count, cancellation));
            double[][] without = Mean(partner => emulator.AtMixed(points, partner, group, count, cancellation));
            AddCross([.. given.Zip(level, Emulator.Difference)], 2 + g, means);
            AddCross([.. own.Zip(without, Emulator.Difference)], 2 + factors.Count + g, means);
        }
    }

    /// <summary>Adds the last term, and takes out each pair that has a skipped call, as <see cref="PickFreeze"/> does.</summary>
    public void AddPairs(Span<double> means)
    {
        int calls = design.Factors.Calls;
        var unscaled = new OutputScales(design.Outputs);
        (double[] values, double[] terms) = (new double[calls * design.Outputs], new double[means.Length]);
        for (int first = 0; first < set.Pairs * calls; first += calls)
        {
            double weight = set.Weights[first] / set.Pairs;
            for (int k = 0; k < values.Length; k++) values[k] = misses[k % design.Outputs][first + k / design.Outputs];
            design.Terms(values, unscaled, terms);
            for (int c = 0; c < design.Outputs; c++) terms.AsSpan(c * design.Size, 2).Clear();
            Columns.AddScaled(weight, terms, means);
            if (!set.Values.Skip(first).Take(calls).Any(outputs => double.IsNaN(outputs[0]))) continue;

            for (int k = 0; k < values.Length; k++) values[k] += emulated[k % design.Outputs][first + k / design.Outputs];
            design.Terms(values, unscaled, terms);
            Columns.AddScaled(-weight, terms, means);
        }
    }

    private static double[][] Average(double[][][] all)
    {
        double[][] mean = Array.ConvertAll(all[0], row => new double[row.Length]);
        foreach (double[][] rows in all)
        {
            for (int i = 0; i < mean.Length; i++) Columns.AddScaled(1.0 / all.Length, rows[i], mean[i]);
        }

        return mean;
    }

    private double[] AtSeparate(double[] row) => Array.ConvertAll(separate, call => row[call]);

    private void AddCross(double[][] effects, int component, Span<double> means)
    {
        for (int c = 0; c < design.Outputs; c++)
            means[c * design.Size + component] += 2 * Dense.Dot(Leaves[c], emulator.Output(c, effects)) / separate.Length;
    }
}
