using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeGen;

/// <summary>
/// Fits the coefficients of control variates to the replications' own errors, so for the lattice estimator and not for
/// Monte Carlo. Each replication is corrected with the fit to all the others, which is independent of it: nothing is biased.
/// </summary>
internal static class LeaveOneOut
{
    /// <summary>With fewer replications to spare for each coefficient, fitting it costs more than it can gain.</summary>
    public const int ReplicationsPerControl = 4;

    /// <summary>
    /// What to take off each value, given each control's error in each replication. It uses as many controls as it can fit.
    /// </summary>
    /// <returns>Also the factor on the spread of the corrected values that allows for the error of the coefficients.</returns>
    public static (double[] Corrections, double Widening) Fit(double[] values, IEnumerable<double[]> controls)
    {
        int count = values.Length;
        double[][] used =
        [
            .. controls.Select(control => (Errors: control, Unit: control.Max(Math.Abs))).Where(control => double.IsNormal(control.Unit))
                .Select(control => Array.ConvertAll(control.Errors, error => error / control.Unit)).Take(
                    (count - 1) / ReplicationsPerControl),
        ];
        if (used.Length == 0) return (new double[count], 1);

        // The columns of u are an orthonormal basis of the centred controls.
        Matrix<double> g = Matrix<double>.Build.DenseOfColumnArrays(used);
        Vector<double> centre = g.ColumnSums() / count;
        Matrix<double> centred = g.MapIndexed((_, c, value) => value - centre[c]);
        Evd<double> eigen = centred.TransposeThisAndMultiply(centred).Evd(Symmetricity.Symmetric);
        double least = 1e-13 * Math.Max(eigen.EigenValues.Max(value => value.Real), 1e-3);
        Matrix<double> whiten =
            eigen.EigenVectors.MapIndexed((_, k, v) => eigen.EigenValues[k].Real > least ? v / Math.Sqrt(eigen.EigenValues[k].Real) : 0);
        Matrix<double> u = centred * whiten, uncentred = g * whiten;

        // Leaving row r out changes the slopes by -u_r e_r / (1 - h_r), for its residual e_r and leverage h_r.
        Vector<double> y = Vector<double>.Build.DenseOfArray(values) - values.Sum(value => value / count);
        Vector<double> slopes = u.TransposeThisAndMultiply(y), residuals = y - u * slopes;
        double[] corrections = [.. Enumerable.Range(0, count).Select(r =>
        {
            // Where one replication alone carries a control, the others say nothing of its coefficient.
            double leverage = 1.0 / count + u.Row(r).DotProduct(u.Row(r));
            return leverage > 1 - 1e-9 ? 0 : uncentred.Row(r).DotProduct(slopes - u.Row(r) * (residuals[r] / (1 - leverage)));
        })];

        // Where a control's errors all lie to one side, as when its mean comes from a tail that no point has reached, the fit
        // is used far from its data. The spread already allows for the distance that chance gives.
        Vector<double> distance = centre * whiten;
        double excess = count * distance.DotProduct(distance) - 4.0 * used.Length / (count - 1);
        return (corrections, Math.Sqrt(1 + Math.Max(0, excess)));
    }
}
