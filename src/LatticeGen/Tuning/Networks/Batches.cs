using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Deals out examples in a random order, a batch at a time, with each input at mean 0 and variance 1.</summary>
internal sealed class Batches
{
    private readonly IReadOnlyList<TrainingSet> sets;
    private readonly (int Set, int Row)[] order;
    private readonly float[] centres, scales;
    private RandomStream random;
    private int next;

    public Batches(IReadOnlyList<TrainingSet> sets, RandomStream random)
    {
        (this.sets, this.random, Width) = (sets, random, sets[0].Width);
        order = [.. sets.SelectMany((set, s) => Enumerable.Range(0, set.Count).Where(i => set.Weights[i] > 0).Select(i => (s, i)))];
        double[] sums = new double[Width], squares = new double[Width];
        foreach ((int set, int row) in order)
        {
            ReadOnlySpan<float> inputs = sets[set].Inputs.AsSpan(row * Width, Width);
            for (int j = 0; j < inputs.Length; j++)
                (sums[j], squares[j]) = (sums[j] + inputs[j], squares[j] + (double)inputs[j] * inputs[j]);
        }

        centres = [0, .. sums.Skip(1).Select(sum => (float)(sum / Count))];
        IEnumerable<double> variances = squares.Zip(sums, (square, sum) => square / Count - Math.Pow(sum / Count, 2));
        scales = [1, .. variances.Skip(1).Select(variance => variance > 1e-9 ? (float)(1 / Math.Sqrt(variance)) : 0)];
    }

    /// <summary>The examples that have weight.</summary>
    public int Count => order.Length;

    public int Width { get; }

    /// <summary>Some figure of each of them.</summary>
    public double[] Column(Func<TrainingSet, double[]> column) => Array.ConvertAll(order, at => column(sets[at.Set])[at.Row]);

    /// <summary>Writes a row of inputs and a weight for each of the next examples, and for each component their values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Deal(float[] inputs, double[] weights, double[][] values)
    {
        Span<Vector256<float>> centre = Singles.Vectors(centres), scale = Singles.Vectors(scales);
        for (int i = 0; i < weights.Length; i++, next = next + 1 == order.Length ? 0 : next + 1)
        {
            int other = next + random.NextBelow(order.Length - next);
            (order[next], order[other]) = (order[other], order[next]);
            (TrainingSet set, int row) = (sets[order[next].Set], order[next].Row);
            Span<Vector256<float>> from = Singles.Vectors(set.Inputs.AsSpan(row * Width, Width));
            Span<Vector256<float>> to = Singles.Vectors(inputs.AsSpan(i * Width, Width));
            for (int j = 0; j < from.Length; j++) to[j] = (from[j] - centre[j]) * scale[j];
            weights[i] = set.Weights[row];
            for (int c = 0; c < values.Length; c++) values[c][i] = set.Values[c][row];
        }
    }

    /// <summary>From a first layer for its own inputs, to one for so many of the examples' inputs as they are.</summary>
    public float[] ForRawInputs(float[] layer, int inputs)
    {
        int units = layer.Length / Width;
        float[] raw = layer[..(inputs * units)];
        for (int j = 1; j < inputs; j++)
        {
            Span<float> row = raw.AsSpan(j * units, units);
            Singles.Blend(scales[j], row, 0, row);
            Singles.Blend(1, raw.AsSpan(0, units), -centres[j], row);
        }

        return raw;
    }
}
