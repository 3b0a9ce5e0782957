using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Fits a control variate to one component: a ridge where the values have that shape, and a sparse polynomial.</summary>
/// <param name="maxTerms">Of the sparse polynomial.</param>
/// <param name="cancellation">Stops the fit.</param>
internal sealed class ControlFit(int maxTerms, CancellationToken cancellation)
{
    private const int RowsPerTerm = 6, LeastForRidge = 100, Digits = 12;

    // A ridge that leaves less than this share of the values' square is exact.
    private const double Exact = 1e-8;

    /// <summary>Null for no ridge. Else the sum of one that was fitted to other rows, if there is one.</summary>
    public Term[]? Guess { get; init; } = [];

    /// <summary>A ridge where the values have that shape, or else their additive part, in any unit.</summary>
    public Polynomial Outline(FitData data, int component)
    {
        if (Scaled(data, component) is not var (target, _)) return Polynomial.Constant(0);
        (Polynomial additive, double[] left) = SparseFit.Of(data, target, [], Terms(data), maxFactors: 1, cancellation);
        return Ridge(data, target, additive, data.TestError(left))?.Fit ?? additive;
    }

    public Polynomial Of(FitData data, int component)
    {
        if (Scaled(data, component) is not var (target, unit)) return Polynomial.Constant(0);
        int terms = Terms(data);
        (Polynomial additive, double[] left) = SparseFit.Of(data, target, [], Math.Max(1, terms * 2 / 3), maxFactors: 1, cancellation);
        Term[] start = [.. additive.Terms.OrderByDescending(term => Math.Abs(term.Coefficient)).Take(terms / 3)];
        if (Ridge(data, target, additive, data.TestError(left)) is not var (ridge, residual)) return InUnits(Sparse(target).Fit, unit);

        // A ridge that is only roughly right can leave something harder to fit than the values were.
        (Polynomial rest, double error) = Sparse(residual);
        bool misleads = error > Exact * data.TestError(target);
        return InUnits(
            misleads && Sparse(target) is var alone && alone.Error < error ? alone.Fit : ridge with { Terms = rest.Terms }, unit);

        (Polynomial Fit, double Error) Sparse(double[] values)
        {
            (Polynomial fit, double[] unexplained) = SparseFit.Of(data, values, start, terms, Polynomial.MaxFactors, cancellation);
            return (fit, data.TestError(unexplained));
        }
    }

    // Fits are in units of the largest value, so that no square overflows. Null where there is nothing to fit.
    private static (double[] Target, double Unit)? Scaled(FitData data, int component)
    {
        double[] values = data.Target(component);
        double unit = Dense.Largest(values);
        return double.IsNormal(unit) ? (Array.ConvertAll(values, value => value / unit), unit) : null;
    }

    // In the integrand's units again, and cut to the digits that a tuning's file keeps.
    private static Polynomial InUnits(Polynomial fit, double unit)
    {
        static Term[] Times(Term[] terms, double factor) =>
            Array.ConvertAll(terms, term => term with { Coefficient = Dense.Round(term.Coefficient * factor, Digits) });
        return new(Times(fit.Terms, unit))
        {
            Inner = Times(fit.Inner, 1),
            Outer = Array.ConvertAll(fit.Outer, value => Dense.Round(value * unit, Digits)),
        };
    }

    private int Terms(FitData data) => Math.Clamp(data.Training / RowsPerTerm, 1, Math.Max(1, maxTerms));

    private (Polynomial Fit, double[] Residual)? Ridge(FitData data, double[] target, Polynomial additive, double additiveError) =>
        Guess is not null && data.Training >= LeastForRidge
            ? RidgeFit.Of(data, target, Guess, additive, additiveError, cancellation)
            : null;
}
