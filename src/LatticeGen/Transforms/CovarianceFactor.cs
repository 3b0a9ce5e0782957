using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeGen;

/// <summary>Checks a covariance matrix and factors it as A A^T.</summary>
/// <remarks>
/// The correlation matrix is factored first, and that factor only rotated afterwards. Variables of very different
/// scales are then judged alike, and each keeps its variance to full relative accuracy.
/// </remarks>
internal static class CovarianceFactor
{
    public const int MaxDimension = 1024;

    // Correlations may be this far from symmetric, and eigenvalues this far below zero per dimension, by rounding.
    private const double Slack = 1e-12;

    // The tolerance of a caller that offers none. It takes a matrix that was printed to 7 digits, or held in floats.
    private const double Printed = 1e-6;

    // Rounding moves the eigenvalues that were 0 both ways. Those up to so many times the most negative one's size were 0.
    private const double Scatter = 10;

    public static double[][] Of(double[,] covariance, int d, Factorization factorization, double roundingTolerance)
    {
        if (roundingTolerance is not (>= 0 and <= 0.01))
            throw Require.OutOfRange(nameof(roundingTolerance), $"roundingTolerance must lie in [0, 0.01], but is {roundingTolerance}.");
        ArgumentNullException.ThrowIfNull(covariance);
        if (d is < 1 or > MaxDimension)
            throw Require.OutOfRange("mean", $"A correlated Gaussian has 1 to {MaxDimension} variables, but mean has {d}.");
        Require.Square(covariance, d, nameof(covariance), like: "the mean");
        if (!Enum.IsDefined(factorization))
        {
            throw Require.OutOfRange(
                nameof(factorization), $"factorization must be PrincipalComponents or Cholesky, but is {factorization}.");
        }

        (double[] deviations, double[][] correlation) = Standardize(covariance, roundingTolerance);
        Evd<double> eigen = Eigen(correlation, roundingTolerance);
        double[] values = [.. eigen.EigenValues.Select(value => value.Real)];

        // An eigenvalue at rounding level is zero; its root would otherwise be noise of size 1e-8.
        double noise = 1e-15 * values.Max();
        Matrix<double> root = eigen.EigenVectors.MapIndexed((i, j, v) => values[j] > noise ? deviations[i] * v * Math.Sqrt(values[j]) : 0);
        return factorization == Factorization.Cholesky ? Triangular(root) : Principal(root);
    }

    /// <summary>The standard deviations and correlations of a square matrix, with each pair checked.</summary>
    /// <param name="covariance">The matrix.</param>
    /// <param name="roundingTolerance">Null where the caller offers none.</param>
    public static (double[] Deviations, double[][] Correlation) Standardize(double[,] covariance, double? roundingTolerance)
    {
        int d = covariance.GetLength(0);
        double[] deviations = Deviations(covariance, d);
        double[][] correlation = Array.ConvertAll(deviations, _ => new double[d]);
        for (int j = 0; j < d; j++)
        {
            for (int i = j; i < d; i++)
                correlation[i][j] = correlation[j][i] = Correlation(covariance, deviations, i, j, roundingTolerance);
        }

        return (deviations, correlation);
    }

    /// <summary>The singular correlations that some rounded ones stand for, or null where they have no negative eigenvalue.</summary>
    public static double[][]? Unrounded(double[][] correlation)
    {
        Evd<double> eigen = Eigen(correlation, roundingTolerance: null);
        double least = eigen.EigenValues.Min(value => value.Real);
        if (least >= -Slack * correlation.Length) return null;
        double[] roots = [.. eigen.EigenValues.Select(value => value.Real > -Scatter * least ? Math.Sqrt(value.Real) : 0)];
        Matrix<double> factor = eigen.EigenVectors.MapIndexed((i, j, v) => correlation[i][i] == 0 ? 0 : v * roots[j]).NormalizeRows(2);
        return factor.TransposeAndMultiply(factor).ToRowArrays();
    }

    /// <summary>Refuses correlations that have a negative eigenvalue beyond rounding.</summary>
    private static Evd<double> Eigen(double[][] correlation, double? roundingTolerance)
    {
        Evd<double> eigen = Matrix<double>.Build.DenseOfRowArrays(correlation).Evd(Symmetricity.Symmetric);
        (double least, double most) = (eigen.EigenValues.Min(value => value.Real), eigen.EigenValues.Max(value => value.Real));
        if (least >= -Math.Max(Slack * correlation.Length, (roundingTolerance ?? Printed) * most)) return eigen;
        string remedy = Remedy(-least / most, roundingTolerance);
        throw Require.Invalid(
            "covariance", $"covariance is not positive semi-definite: its correlation matrix has the eigenvalue {least:g4}.{remedy}");
    }

    /// <summary>Rotates a factor so that its columns are orthogonal and fall in length.</summary>
    private static double[][] Principal(Matrix<double> root)
    {
        Matrix<double> scaled = root / Math.Max(root.Enumerate().Max(Math.Abs), 1e-300);
        Evd<double> eigen = scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, root.ColumnCount).OrderByDescending(j => eigen.EigenValues[j].Real)];
        return [.. (root * eigen.EigenVectors).EnumerateRows().Select(row => Array.ConvertAll(order, j => row[j]))];
    }

    // From a QR decomposition, which unlike Cholesky's algorithm also takes a singular matrix.
    private static double[][] Triangular(Matrix<double> root)
    {
        Matrix<double> r = root.Transpose().QR(QRMethod.Full).R;
        return [.. Enumerable.Range(0, r.RowCount).Select(
            i => Enumerable.Range(0, i + 1).Select(j => r[j, j] < 0 ? -r[j, i] : r[j, i]).ToArray())];
    }

    private static double[] Deviations(double[,] covariance, int d)
    {
        for (int i = 0; i < d; i++)
        {
            for (int j = 0; j < d; j++)
            {
                if (!(Math.Abs(covariance[i, j]) <= 1e300))
                {
                    throw Require.OutOfRange(
                        nameof(covariance), $"covariance[{i}, {j}] must be a number of size at most 1e300, but is {covariance[i, j]}.");
                }
            }

            if (covariance[i, i] < 0)
            {
                throw Require.Invalid(
                    nameof(covariance), $"covariance is not positive semi-definite: the variance [{i}, {i}] is {covariance[i, i]}.");
            }
        }

        return [.. Enumerable.Range(0, d).Select(i => Math.Sqrt(covariance[i, i]))];
    }

    private static double Correlation(double[,] covariance, double[] deviations, int i, int j, double? tolerance)
    {
        double slack = Math.Max(Slack, tolerance ?? Printed);
        double scale = deviations[i] * deviations[j], value = (covariance[i, j] + covariance[j, i]) / 2;
        double asymmetry = Math.Abs(covariance[i, j] - covariance[j, i]), excess = Math.Abs(value) - scale;
        if (asymmetry > slack * scale)
        {
            string remedy = Remedy(asymmetry / scale, tolerance);
            throw Require.Invalid(
                nameof(covariance),
                $"covariance is not symmetric: [{i}, {j}] is {covariance[i, j]} and [{j}, {i}] is {covariance[j, i]}.{remedy}");
        }

        // A pair on its own has the eigenvalues 1 + |correlation| and 1 - |correlation|.
        if (excess > (slack > Slack ? covariance.GetLength(0) : 1) * slack * scale)
        {
            string remedy = Remedy(excess / scale, tolerance);
            throw Require.Invalid(
                nameof(covariance),
                $"covariance is not positive semi-definite: [{i}, {j}] = {value} exceeds the product {scale} of the two standard deviations.{remedy}");
        }

        return scale == 0 ? 0 : value / scale;
    }

    private static string Remedy(double defect, double? tolerance) => defect >= 1e-3 ? ""
        : tolerance is null ? " If that is rounding, give the matrix to 7 digits or more."
        : FormattableString.Invariant(
            $" If that is rounding, accept it with roundingTolerance: {Math.Pow(10, Math.Ceiling(Math.Log10(defect) + 0.3)):0e+0}.");
}
