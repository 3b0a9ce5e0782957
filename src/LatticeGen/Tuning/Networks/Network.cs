using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A dense network at work on blocks of points. The first value of its input and of each hidden layer is the constant 1, so the
/// first row of a layer holds its biases. It keeps what a block gave, and so serves one thread.
/// </summary>
/// <param name="widths">Of the input, the hidden layers and the output. All but the first are whole vectors.</param>
/// <param name="weights">For each layer, a row for each of its inputs.</param>
/// <param name="room">The most points of a block.</param>
internal sealed class Network(int[] widths, float[][] weights, int room)
{
    private readonly float[][] values = [.. widths.Skip(1).Select(width => new float[room * width])];
    private readonly float[]?[] slopes = new float[weights.Length][];
    private float[]? scratch, transposed;

    /// <summary>A row of outputs for each row of inputs.</summary>
    public float[] Forward(Strided inputs, bool keepsSlopes = false)
    {
        for (int layer = 0; ; layer++)
        {
            int width = widths[layer + 1];
            Span<float> own = values[layer].AsSpan(0, inputs.Rows * width);
            Singles.Product(InputOf(layer, inputs), weights[layer], width, own);
            if (layer == weights.Length - 1) return values[layer];
            Span<float> slope = keepsSlopes ? slopes[layer] ??= new float[room * width] : default(Span<float>);
            Activate(own, slope);
            for (int i = 0; i < own.Length; i += width) own[i] = 1;
            for (int i = 0; keepsSlopes && i < own.Length; i += width) slope[i] = 0;
        }
    }

    /// <summary>After a forward pass that kept its slopes: from a loss's derivatives by the outputs to those by the weights.</summary>
    public void Backward(Strided inputs, float[] byOutputs, float[][] byWeights)
    {
        scratch ??= new float[room * widths.Skip(1).Max()];
        transposed ??= new float[weights.Max(layer => layer.Length)];
        float[] errors = byOutputs;
        for (int layer = weights.Length - 1; ; layer--)
        {
            (int before, int after) = (widths[layer], widths[layer + 1]);
            Singles.Product(InputOf(layer, inputs).Transposed, errors, after, byWeights[layer]);
            if (layer == 0) return;
            Singles.Transpose(weights[layer], before, after, transposed);
            Singles.Product(Strided.ByRows(errors, inputs.Rows, after), transposed, before, scratch);
            errors = slopes[layer - 1]!;
            Multiply(errors.AsSpan(0, inputs.Rows * before), scratch);
        }
    }

    // x times a smooth step. It has no kink to spoil a smooth integrand, and large weights make it as sharp as one.
    [MethodImpl(Lanes.Hot)]
    private static void Activate(Span<float> values, Span<float> slopes)
    {
        Span<Vector256<float>> own = Singles.Vectors(values), derivatives = Singles.Vectors(slopes);
        Vector256<float> half = Vector256.Create(0.5f), one = Vector256<float>.One;
        for (int i = 0; i < own.Length; i++)
        {
            Vector256<float> x = own[i];
            Vector256<float> inverse = one / Vector256.Sqrt(Singles.MulAdd(x, x, one)), sine = x * inverse;
            Vector256<float> step = Singles.MulAdd(half, sine, half);
            own[i] = x * step;
            if (!derivatives.IsEmpty) derivatives[i] = Singles.MulAdd(half * sine, inverse * inverse, step);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Multiply(Span<float> result, Span<float> factors)
    {
        Span<Vector256<float>> to = Singles.Vectors(result), from = Singles.Vectors(factors);
        for (int i = 0; i < to.Length; i++) to[i] *= from[i];
    }

    private Strided InputOf(int layer, Strided inputs) =>
        layer == 0 ? inputs : Strided.ByRows(values[layer - 1], inputs.Rows, widths[layer]);
}
