using LatticeGen.Core;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>The uniform distribution on the simplex, by breaking a stick. Of what is left, x_j takes 1 - (1 - u_j)^(1 / (d - j)).</summary>
internal sealed class SimplexMeasure(int d) : Measure(Require.InRange(d, 1, Limits.MaxVariables, nameof(d)))
{
    // The stick is this much short of 1, so that the sum of a point's coordinates stays below 1 however it is rounded.
    private double Margin => 4 * (Dimension + 1) * DoubleDouble.Roundoff;

    internal override int Roundings => 4 * (Dimension + 1);

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        int count = weights.Length;
        for (int i = 0; i < count; i++)
        {
            double left = 1 - Margin;
            for (int j = 0; j < Dimension; j++)
            {
                double log = SpecialFunctions.Log1p(-Math.Min(source[j * count + i], 1 - DoubleDouble.Roundoff)) / (Dimension - j);
                double kept = Math.Exp(log);

                // 1 - e^log, with the rounding of the exponential divided out (Kahan).
                double taken = kept == 1 ? -log : (1 - kept) * log / Math.Log(kept);
                points[j * count + i] = Math.Max(left * taken, 1e-300);
                left *= kept;
            }
        }
    }

    internal override string Describe() => "the simplex";
}
