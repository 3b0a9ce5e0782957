using LatticeGen.Core;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>Variables that are given by their quantile functions: independent, or joined by a Gaussian copula.</summary>
internal sealed class Marginals : Measure
{
    // Nearer than this to an end, a quantile function may fail.
    private const double Extreme = 1e-6;

    private readonly Func<double, double>[] quantiles;
    private readonly Measure? normals;

    public Marginals(Func<double, double>[] quantiles, double[,]? correlation)
        : base(CheckDimension((quantiles ?? throw new ArgumentNullException(nameof(quantiles))).Length, nameof(quantiles)))
    {
        this.quantiles = [.. quantiles];
        for (int j = 0; j < Dimension; j++)
        {
            if (quantiles[j] is null) throw Require.Invalid(nameof(quantiles), $"quantiles[{j}] is null.");
            (double lower, double upper) = (Quantile(j, 0.25), Quantile(j, 0.75));
            if (lower > upper)
                throw Require.Invalid(nameof(quantiles), $"quantiles[{j}] must not fall, but gives {lower} at 0.25 and {upper} at 0.75.");
        }

        if (correlation is not null) normals = Gaussian(new double[Dimension], Checked(correlation));
    }

    internal override bool TakesNormals => normals is not null;

    internal override bool IsIndependent => normals is null;

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        int count = weights.Length;
        if (normals is not null)
        {
            normals.Apply(source, points, weights);
            NormalCdf.Of(points[..(Dimension * count)], source);
        }

        for (int j = 0; j < Dimension; j++)
        {
            for (int k = j * count; k < (j + 1) * count; k++) points[k] = Quantile(j, source[k]);
        }
    }

    internal override string Describe()
    {
        double[] some = [.. Enumerable.Range(0, 3 * Dimension).Select(k => Quantile(k / 3, 0.1 + 0.37 * (k % 3)))];
        return $"marginals #{Fingerprint.Of<double>(some)}, {normals?.Describe()}";
    }

    private double[,] Checked(double[,] correlation)
    {
        Require.Square(correlation, Dimension, nameof(correlation), like: "the quantiles");
        for (int j = 0; j < Dimension; j++)
        {
            if (!(Math.Abs(correlation[j, j] - 1) <= 1e-12))
                throw Require.Invalid(nameof(correlation), $"correlation[{j}, {j}] must be 1, but is {correlation[j, j]}.");
        }

        return correlation;
    }

    // Where the function gives out in a far tail, its last finite value stands for the rest.
    private double Quantile(int j, double u)
    {
        for (u = Math.Clamp(u, DoubleDouble.Roundoff, 1 - DoubleDouble.Roundoff); ; u = u < 0.5 ? 4 * u : 1 - 4 * (1 - u))
        {
            bool isExtreme = Math.Min(u, 1 - u) < Extreme;
            try
            {
                double x = quantiles[j](u);
                if (double.IsFinite(x)) return x;
                if (!isExtreme)
                    throw Require.Invalid(nameof(quantiles), $"quantiles[{j}] must be finite inside (0, 1), but gives {x} at {u}.");
            }
            catch (NonConvergenceException) when (isExtreme)
            {
                // MathNet finds some quantiles as roots, which it may fail to do out here.
            }
        }
    }
}
