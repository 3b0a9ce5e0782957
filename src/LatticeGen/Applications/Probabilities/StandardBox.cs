namespace LatticeGen;

/// <summary>A box for variables of mean 0 and variance 1. A variable with one bound is turned so that it is the upper one.</summary>
internal sealed class StandardBox
{
    public const int MaxDimension = 1000;

    /// <summary>Checks the arguments. An empty mean is 0.</summary>
    public StandardBox(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> mean, double[,] covariance)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        int d = Require.InRange(lower.Length, 1, MaxDimension, "lower.Length");
        Require.Length(upper.Length, d, nameof(upper));
        Require.Finite(mean, nameof(mean));
        Require.Square(covariance, d, nameof(covariance), like: "the bounds");
        (double[] deviations, Correlation) = CovarianceFactor.Standardize(covariance, roundingTolerance: null);
        (Lower, Upper, Width) = (new double[d], new double[d], new double[d]);
        for (int j = 0; j < d; j++)
        {
            if (double.IsNaN(lower[j]) || double.IsNaN(upper[j]))
            {
                throw Require.Invalid(
                    double.IsNaN(lower[j]) ? nameof(lower) : nameof(upper), $"The bounds of variable {j} are {lower[j]} and {upper[j]}.");
            }

            Require.NotSwapped(lower, upper, j);
            double centre = mean.IsEmpty ? 0 : mean[j];
            if (deviations[j] == 0)
            {
                IsEmpty |= centre < lower[j] || centre > upper[j];
                (Lower[j], Upper[j], Width[j]) = (double.NegativeInfinity, double.PositiveInfinity, double.PositiveInfinity);
                continue;
            }

            IsEmpty |= lower[j] == upper[j];
            (Lower[j], Upper[j]) = ((lower[j] - centre) / deviations[j], (upper[j] - centre) / deviations[j]);
            Width[j] = (upper[j] - lower[j]) / deviations[j];
            Distance = Math.Max(Distance, Math.Max(Lower[j], -Upper[j]));
            if (double.IsFinite(Lower[j]) && double.IsInfinity(Upper[j])) Turn(j);
        }
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Width { get; }

    public double[][] Correlation { get; private set; }

    /// <summary>Whether some variable alone gives it the probability 0.</summary>
    public bool IsEmpty { get; }

    /// <summary>How far from 0 the farthest interval is.</summary>
    public double Distance { get; }

    public static StandardBox About(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> mean, double[,] covariance)
    {
        Require.Length(mean.Length, lower.Length, nameof(mean));
        return new(lower, upper, mean, covariance);
    }

    public bool IsBounded(int j) => double.IsFinite(Upper[j]);

    /// <summary>Makes the correlations singular if rounding has given them a negative eigenvalue, and says whether it had.</summary>
    public bool UndoRounding()
    {
        double[][]? singular = CovarianceFactor.Unrounded(Correlation);
        Correlation = singular ?? Correlation;
        return singular is not null;
    }

    public string Describe() => "box #" + Fingerprint.Of<double>([.. Lower, .. Upper, .. Correlation.SelectMany(row => row)]);

    private void Turn(int j)
    {
        (Lower[j], Upper[j]) = (double.NegativeInfinity, -Lower[j]);
        for (int i = 0; i < Lower.Length; i++)
        {
            if (i != j) Correlation[i][j] = Correlation[j][i] = -Correlation[j][i];
        }
    }
}
