using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Fits a control variate: a ridge where the values have that shape, and a sparse polynomial to what is left.</summary>
/// <remarks>Values come in the order of the data's rows.</remarks>
internal static class ControlFit
{
    private const int RowsPerTerm = 6;

    /// <summary>The main terms in one variable each, in any unit.</summary>
    public static Term[] Additive(FitData data, double[] values, CancellationToken cancellation) => Scaled(values) is var (target, _)
        ? SparseFit.Of(data, target, [], Math.Clamp(data.Training / RowsPerTerm, 1, 64), maxFactors: 1, cancellation).Fit.Terms
        : [];

    public static Polynomial Of(FitData data, double[] values, int maxTerms, bool tryRidge, CancellationToken cancellation)
    {
        if (Scaled(values) is not var (target, unit)) return Polynomial.Constant(0);
        maxTerms = Math.Clamp(data.Training / RowsPerTerm, 1, maxTerms);

        (Polynomial additive, double[] left) = SparseFit.Of(data, target, [], Math.Max(1, maxTerms * 2 / 3), maxFactors: 1, cancellation);
        (Polynomial Fit, double[] Residual)? ridge = tryRidge && data.Training >= 100
            ? RidgeFit.Of(data, target, additive, data.TestError(left), cancellation)
            : null;
        Term[] start = [.. additive.Terms.OrderByDescending(term => Math.Abs(term.Coefficient)).Take(maxTerms / 3)];
        (Polynomial sparse, left) = SparseFit.Of(data, ridge?.Residual ?? target, start, maxTerms, Polynomial.MaxFactors, cancellation);

        // A ridge that is only roughly right can leave something harder to fit than the values were.
        if (ridge is not null && data.TestError(left) > 1e-8 * data.TestError(target))
        {
            (Polynomial alone, double[] leftAlone) = SparseFit.Of(data, target, start, maxTerms, Polynomial.MaxFactors, cancellation);
            if (data.TestError(leftAlone) < data.TestError(left)) (sparse, ridge) = (alone, null);
        }

        return new([.. sparse.Terms.Select(term => term with { Coefficient = Dense.Round(term.Coefficient * unit, 12) })])
        {
            Inner = [.. (ridge?.Fit.Inner ?? []).Select(term => term with { Coefficient = Dense.Round(term.Coefficient, 12) })],
            Outer = [.. (ridge?.Fit.Outer ?? []).Select(coefficient => Dense.Round(coefficient * unit, 12))],
        };
    }

    // In units of the largest value, so that no square overflows. Null where there is nothing to fit.
    private static (double[] Target, double Unit)? Scaled(double[] values) =>
        values.Max(Math.Abs) is var unit && double.IsNormal(unit) ? (Array.ConvertAll(values, value => value / unit), unit) : null;
}
