using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A learned model as an integrand of the measure's uniform or normal variables. Safe to share between threads.</summary>
internal sealed class Surrogate(ModelData data) : BlockIntegrand(data.Heads.Length)
{
    private readonly float[][] weights = Array.ConvertAll(data.Weights, layer => Array.ConvertAll(layer, weight => (float)weight));
    private readonly ConcurrentQueue<(Network Network, float[] Inputs)> idle = [];

    public ModelData Data => data;

    public override bool TakesColumns => true;

    [MethodImpl(Lanes.Inline)]
    public static double Value(ModelHead head, float output)
    {
        double growth = Math.Exp(Math.Clamp(head.Centre + head.Spread * output, head.Least, head.Most));
        return double.IsNaN(growth) ? 0 : head.Scale * (0.5 * (growth - 1 / growth));
    }

    public override void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (Network network, float[] inputs) = Take();
        for (int first = 0, all = points.Length / d; first < all; first += Features.Chunk)
        {
            int count = Features.Write(points, d, isNormal: data.Widths[0] == 1 + d, first, inputs);
            Finish(network.Forward(new(inputs, count, data.Widths[0], 1, count)), count, values[first..], all);
        }

        idle.Enqueue((network, inputs));
    }

    /// <summary>For each component, the weights of some examples times what it misses there.</summary>
    public double[][] Misses(TrainingSet set)
    {
        (Network network, float[] inputs) = Take();
        double[] values = new double[Components * set.Count];
        for (int first = 0; first < set.Count; first += Features.Chunk)
        {
            int count = Math.Min(Features.Chunk, set.Count - first);
            set.Inputs.AsSpan(first * set.Width, count * set.Width).CopyTo(inputs);
            Finish(network.Forward(new(inputs, count, data.Widths[0], set.Width, 1)), count, values.AsSpan(first), set.Count);
        }

        idle.Enqueue((network, inputs));
        return [.. values.Chunk(set.Count).Select((own, c) =>
        {
            Columns.Affine(0, -1, own, own);
            Columns.AddScaled(1, set.Values[c], own);
            Columns.Weigh(own, set.Weights);
            return own;
        })];
    }

    private (Network, float[]) Take() => idle.TryDequeue(out (Network, float[]) known)
        ? known
        : (new(data.Widths, weights, Features.Chunk), new float[ModelData.Padded(data.Widths[0]) * Features.Chunk]);

    [MethodImpl(Lanes.Hot)]
    private void Finish(float[] outputs, int count, Span<double> values, int stride)
    {
        int width = data.Widths[^1];
        for (int c = 0; c < data.Heads.Length; c++)
        {
            for (int i = 0; i < count; i++) values[c * stride + i] = Value(data.Heads[c], outputs[i * width + c]);
        }
    }
}
