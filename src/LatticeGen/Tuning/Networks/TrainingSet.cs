using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Points at which the integrand is known, for a model to learn from.</summary>
/// <param name="Inputs">The <see cref="Features"/> of each point, as a row of whole vectors.</param>
/// <param name="Weights">How much of the measure each stands for, about 1 on average. A point of no weight teaches nothing.</param>
/// <param name="Values">For each component, the integrand there less its offset.</param>
internal sealed record TrainingSet(float[] Inputs, double[] Weights, double[][] Values)
{
    public int Count => Weights.Length;

    public int Width => Inputs.Length / Count;

    public static int WidthFor(TuningData tuning) => ModelData.Padded(ModelData.Inputs(tuning.Dimension, tuning.MeasureIsNormal));

    /// <summary>A set's points under a tuning.</summary>
    public static TrainingSet Of(PointSet set, TuningData tuning, double[][] values, CancellationToken cancellation)
    {
        int width = WidthFor(tuning);
        var examples = new TrainingSet(new float[set.N * width], new double[set.N], values);
        float[] columns = new float[width * Features.Chunk];
        TunedPipeline.Visit(set, [.. TunedPipeline.Front(tuning), .. TunedPipeline.Middle(tuning)], (ref Block block) =>
        {
            Span<float> rows = examples.Inputs.AsSpan(block.First * width);
            Features.WriteRows(block.Points, tuning.Dimension, tuning.MeasureIsNormal, columns, rows);
            block.Weights.CopyTo(examples.Weights.AsSpan(block.First));
        }, cancellation);
        return examples;
    }

    /// <summary>Several as one list of numbers, a row for each point, which a checkpoint can hold.</summary>
    public static double[] Flatten(IEnumerable<TrainingSet> sets)
    {
        var flat = new List<double>();
        foreach (TrainingSet set in sets)
        {
            for (int i = 0; i < set.Count; i++)
            {
                flat.Add(set.Weights[i]);
                foreach (double[] values in set.Values) flat.Add(values[i]);
                foreach (float input in set.Inputs.AsSpan(i * set.Width, set.Width)) flat.Add(input);
            }
        }

        return [.. flat];
    }

    /// <summary>What <see cref="Flatten"/> gave, as one set or none.</summary>
    /// <exception cref="FormatException">The numbers are not such rows.</exception>
    public static TrainingSet[] FromFlat(double[] flat, TuningData tuning)
    {
        int components = tuning.Offsets.Length, size = 1 + components + WidthFor(tuning), count = flat.Length / size;
        if (flat.Length != count * size || !Columns.AllFinite(flat)) throw new FormatException("The examples are damaged.");
        double[] Column(int place) => [.. Enumerable.Range(0, count).Select(i => flat[i * size + place])];
        float[] inputs = [.. flat.Where((_, k) => k % size > components).Select(input => (float)input)];
        return count == 0 ? [] : [new(inputs, Column(0), [.. Enumerable.Range(1, components).Select(Column)])];
    }
}
