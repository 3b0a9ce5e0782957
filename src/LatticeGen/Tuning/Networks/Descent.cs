using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The steps of one layer: Adam's, taken in the eigenvectors of its gradients' products on either side. This is the method SOAP
/// of Vyas and others (2024).
/// </summary>
internal sealed class Descent(int inputs, int outputs, bool turnsInputs)
{
    private const int StepsPerLook = 4, StepsPerRefresh = 16;

    // What a step keeps of the gradients' mean, and of their mean square.
    private const float First = 0.9f, Second = 0.98f;

    private readonly Eigenbasis? left = turnsInputs ? new(inputs) : null;
    private readonly Eigenbasis right = new(outputs);
    private readonly float[] momentum = new float[inputs * outputs], squares = new float[inputs * outputs];
    private readonly float[] scratch = new float[inputs * outputs];
    private float firstLeft = 1, secondLeft = 1;
    private int steps;

    /// <summary>Turns a gradient into the direction of the step against it, whose entries are about 1 in size or less.</summary>
    public void Direct(float[] gradient)
    {
        if (steps % StepsPerLook == 0)
        {
            right.Observe(gradient);
            if (left is not null) Singles.Transpose(gradient, inputs, outputs, scratch);
            left?.Observe(scratch);
        }

        if (steps++ % StepsPerRefresh == 0)
        {
            Turn(momentum, left?.Columns, right.Rows);
            left?.Refresh();
            right.Refresh();
            Turn(momentum, left?.Rows, right.Columns);
        }

        Turn(gradient, left?.Rows, right.Columns);
        Normalize(gradient);
        Turn(gradient, left?.Columns, right.Rows);
    }

    [MethodImpl(Lanes.Hot)]
    private void Normalize(float[] gradient)
    {
        (firstLeft, secondLeft) = (firstLeft * First, secondLeft * Second);
        float scale = MathF.Sqrt(1 - secondLeft) / (1 - firstLeft);
        Span<Vector256<float>> g = Singles.Vectors(gradient), m = Singles.Vectors(momentum), v = Singles.Vectors(squares);

        // The constants keep both means clear of the slow numbers near 0.
        Vector256<float> tiny = Vector256.Create(1e-18f), least = Vector256.Create(1e-14f);
        for (int i = 0; i < g.Length; i++)
        {
            m[i] = First * m[i] + (1 - First) * (g[i] + tiny);
            v[i] = Second * v[i] + (1 - Second) * Singles.MulAdd(g[i], g[i], least);
            g[i] = scale * m[i] / Vector256.Sqrt(v[i]);
        }
    }

    private void Turn(float[] matrix, float[]? before, float[] after)
    {
        if (before is null) matrix.CopyTo(scratch, 0);
        else Singles.Product(Strided.ByRows(before, inputs, inputs), matrix, outputs, scratch);
        Singles.Product(Strided.ByRows(scratch, inputs, outputs), after, outputs, matrix);
    }
}
