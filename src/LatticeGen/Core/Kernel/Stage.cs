namespace LatticeGen.Core;

/// <summary>
/// The heaviest few dimensions of a space, lightest first, with sound bounds on the rounding error of their e^2.
/// </summary>
/// <remarks>
/// Let P_j be the peak of the first j factors and P that of all. Folding in factor j errs by at most c (P_j - 1),
/// and later factors magnify that by at most P / P_j. Here c is 6u in doubles and 40u^2 in double-double, u = 2^-53.
/// Light factors go first because they keep P_j - 1 small. Summing adds at most 16u or 128u^2 times P - 1.
/// </remarks>
internal sealed class Stage
{
    public Stage(int[] dimensions, double[] squaredWeights, DoubleDouble kernelAtZero)
    {
        const double U = DoubleDouble.Roundoff;
        Dimensions = dimensions;
        Weights = [.. dimensions.Select(j => squaredWeights[j])];
        DoubleDouble q = 0;
        double folding = 0, sensitivity = 0;
        foreach (double weight in Weights)
        {
            DoubleDouble t = kernelAtZero * weight;
            q = q + t + q * t;
            folding += q.Hi / (1 + q.Hi);
            sensitivity += t.Hi / (1 + t.Hi);
        }

        double peak = 1 + q.Hi;
        AtOrigin = q;
        PreciseBound = peak * (40 * U * U * folding + Kernel.RelativeError * sensitivity) + 128 * U * U * q.Hi;
        DoubleBound = peak * 6 * U * folding + 16 * U * q.Hi + PreciseBound;
    }

    public int[] Dimensions { get; }

    /// <summary>gamma_j^2 for each of <see cref="Dimensions"/>.</summary>
    public double[] Weights { get; }

    /// <summary>The term of the point 0: the peak less one.</summary>
    public DoubleDouble AtOrigin { get; }

    public double DoubleBound { get; }

    public double PreciseBound { get; }
}
