using LatticeGen.Core;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeGen;

/// <summary>
/// Takes control variates off each replication, with the coefficients that fit the other replications best. So they are
/// fitted for the lattice estimator, and they are independent of the replication that they correct: nothing is biased.
/// </summary>
internal sealed class RegressedReplications(int outputs, Regression regression) : KeptReplications(outputs)
{
    // With fewer replications to spare for each coefficient, fitting it costs more than it can gain.
    private const int ReplicationsPerControl = 4;

    public override Moments[] Moments => [.. Enumerable.Range(0, regression.Components).Select(Corrected)];

    public override int Room => MaxValues / Outputs - Count;

    public override Replications ForMore() => this;

    private Moments Corrected(int component)
    {
        int[] controls = [.. regression.ControlsOf(component).Where(c => Values.Exists(value => value[c].Hi != 0)).Take((Count - 1) / ReplicationsPerControl)];
        double[] corrections = controls.Length == 0 ? new double[Count] : Corrections(component, controls);
        Moments moments = default;
        for (int r = 0; r < Count; r++) moments = moments.With(Values[r][component] - corrections[r], r + 1);
        return moments;
    }

    // With the intercept a, least squares leaves e = y - a - b.g, and leaving row r out changes (a, b) by
    // -(X'X)^-1 x_r e_r / (1 - h_r). Columns of U are an orthonormal basis of the centred controls.
    private double[] Corrections(int component, int[] controls)
    {
        Matrix<double> g = Matrix<double>.Build.Dense(Count, controls.Length, (r, c) => Values[r][controls[c]].Hi);
        Vector<double> units = Vector<double>.Build.Dense(controls.Length, c => g.Column(c).AbsoluteMaximum());
        g.MapIndexedInplace((_, c, value) => value / units[c]);
        Vector<double> centre = g.ColumnSums() / Count;
        Matrix<double> centred = g.MapIndexed((_, c, value) => value - centre[c]);
        var eigen = centred.TransposeThisAndMultiply(centred).Evd(Symmetricity.Symmetric);
        double largest = eigen.EigenValues.Max(value => value.Real);
        Matrix<double> whiten = eigen.EigenVectors.MapIndexed((_, k, v) => eigen.EigenValues[k].Real > 1e-13 * largest ? v / Math.Sqrt(eigen.EigenValues[k].Real) : 0);

        Matrix<double> u = centred * whiten, uncentred = g * whiten;
        DoubleDouble first = Values[0][component];
        Vector<double> y = Vector<double>.Build.Dense(Count, r => (Values[r][component] - first).Hi);
        y -= y.Average();
        Vector<double> slopes = u.TransposeThisAndMultiply(y), residuals = y - u * slopes;
        return [.. Enumerable.Range(0, Count).Select(r =>
        {
            // Where one replication alone carries a control, the others say nothing of its coefficient.
            double leverage = 1.0 / Count + u.Row(r).DotProduct(u.Row(r));
            return leverage > 1 - 1e-9 ? 0 : uncentred.Row(r).DotProduct(slopes - u.Row(r) * (residuals[r] / (1 - leverage)));
        })];
    }
}
