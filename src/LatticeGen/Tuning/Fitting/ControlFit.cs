using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Fits a control variate: a ridge where the values have that shape, and a sparse polynomial to what is left.</summary>
internal static class ControlFit
{
    private const int RowsPerTerm = 6;

    public static Polynomial Of(FitData data, double[] values, int maxTerms, bool tryRidge, CancellationToken cancellation)
    {
        // In units of the largest value, so that no square overflows.
        double unit = values.Max(Math.Abs);
        if (!double.IsNormal(unit)) return Polynomial.Constant(0);
        double[] target = Array.ConvertAll(data.Arrange(values), value => value / unit);
        maxTerms = Math.Clamp(data.Training / RowsPerTerm, 1, maxTerms);

        (Polynomial Fit, double[] Residual)? ridge = null;
        if (tryRidge && data.Training >= 100)
        {
            (Polynomial additive, double[] left) = SparseFit.Of(data, target, maxTerms / 2, maxFactors: 1, cancellation);
            ridge = RidgeFit.Of(data, target, additive, data.TestError(left), cancellation);
        }

        Polynomial sparse = SparseFit.Of(data, ridge?.Residual ?? target, maxTerms, Polynomial.MaxFactors, cancellation).Fit;
        return new([.. sparse.Terms.Select(term => term with { Coefficient = Dense.Round(term.Coefficient * unit, 12) })])
        {
            Inner = [.. (ridge?.Fit.Inner ?? []).Select(term => term with { Coefficient = Dense.Round(term.Coefficient, 12) })],
            Outer = [.. (ridge?.Fit.Outer ?? []).Select(coefficient => Dense.Round(coefficient * unit, 12))],
        };
    }
}
