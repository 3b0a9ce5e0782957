using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A control variate, with the standard deviation of any <see cref="FittedChain.Noise"/> in it.</summary>
internal sealed record FittedControl(Polynomial Polynomial, double Noise = 0);

/// <summary>
/// Fits control variates to one component: a ridge, a product or a chain where the values have that shape, and a sparse
/// polynomial to what is left.
/// </summary>
/// <param name="maxTerms">Of the sparse polynomial.</param>
/// <param name="allowed">The shapes to try.</param>
/// <param name="cancellation">Stops the fit.</param>
internal sealed class ControlFit(int maxTerms, Mechanisms allowed, CancellationToken cancellation)
{
    private const int RowsPerTerm = 6;

    // Where the fits so far leave less than these shares of the values' square, a product or a chain is not worth its time.
    private const double ForProduct = 1e-20, ForChain = 1e-5;

    /// <summary>The sum of a ridge that was fitted to other rows, if there is one.</summary>
    public Term[] Guess { get; init; } = [];

    /// <summary>A ridge where the values have that shape, or else their additive part, in any unit.</summary>
    /// <param name="data">The variables.</param>
    /// <param name="values">In the order of its rows.</param>
    public Polynomial Outline(FitData data, double[] values)
    {
        if (UnitOf(values) is not double unit) return Polynomial.Constant(0);
        double[] target = Divided(values, unit);
        (Polynomial additive, double[] left) = SparseFit.Of(data, target, [], Terms(data, maxTerms), maxFactors: 1, cancellation);
        return Ridge(data, target, additive, data.TestError(left))?.Fit ?? additive;
    }

    /// <summary>One or more. Which is best depends on where their errors lie, so a lattice must judge between them.</summary>
    /// <param name="data">The rows that most fits take.</param>
    /// <param name="allData">All that there are, for a chain, which has many more unknowns.</param>
    /// <param name="valuesOn">The integrand less its offset, in the order of the rows.</param>
    /// <param name="offset">That offset.</param>
    public List<FittedControl> Candidates(FitData data, Lazy<FitData> allData, Func<FitData, double[]> valuesOn, double offset)
    {
        double[] values = valuesOn(data);
        if (UnitOf(values) is not double unit) return [new(Polynomial.Constant(0))];
        double[] target = Divided(values, unit);
        int additiveTerms = Math.Max(1, Terms(data, maxTerms) * 2 / 3);
        (Polynomial additive, double[] left) = SparseFit.Of(data, target, [], additiveTerms, maxFactors: 1, cancellation);
        (Polynomial plain, double error) = WithRidge(data, target, additive, data.TestError(left));
        List<FittedControl> controls = [new(InUnits(plain, unit))];

        double whole = data.TestError(target);
        var search = new ChainSearch(data, target, additive, cancellation);
        if (allowed.HasFlag(Mechanisms.Product) && error > ForProduct * whole && search.Product(-offset / unit, error) is { } product)
        {
            controls.Add(Completed(data, product, unit));
            error = Math.Min(error, data.TestError(product.Residual));
        }

        if (allowed.HasFlag(Mechanisms.Chain) && error > ForChain * whole && search.Process(error) is { } links)
        {
            var wider = new ChainSearch(allData.Value, Divided(valuesOn(allData.Value), unit), additive, cancellation);
            controls.Add(Completed(allData.Value, wider.Grow(links), unit));
        }

        return controls;
    }

    private static int Terms(FitData data, int most) => Math.Clamp(data.Training / RowsPerTerm, 1, Math.Max(1, most));

    // Fits are in units of the largest value, so that no square overflows. Null where there is nothing to fit.
    private static double? UnitOf(double[] values) => Dense.Largest(values) is var unit && double.IsNormal(unit) ? unit : null;

    private static double[] Divided(double[] values, double unit) => Array.ConvertAll(values, value => value / unit);

    // In the integrand's units again, and cut to the digits that a tuning's file keeps.
    private static Polynomial InUnits(Polynomial fit, double unit)
    {
        static double[] Times(double[] values, double factor) => Array.ConvertAll(values, value => Dense.Round(value * factor, 12));
        static Term[] TermsTimes(Term[] terms, double factor) =>
            Array.ConvertAll(terms, term => term with { Coefficient = Dense.Round(term.Coefficient * factor, 12) });
        Link LinkTimes(Link link, int place) =>
            link with { Coefficients = Times(link.Coefficients, place == fit.Links.Length - 1 ? unit : 1) };
        return new(TermsTimes(fit.Terms, unit))
        {
            Inner = TermsTimes(fit.Inner, 1),
            Outer = Times(fit.Outer, unit),
            Links = [.. fit.Links.Select(LinkTimes)],
        };
    }

    private (Polynomial Fit, double[] Residual)? Ridge(FitData data, double[] target, Polynomial additive, double additiveError) =>
        allowed.HasFlag(Mechanisms.Ridge) && data.Training >= 100
            ? RidgeFit.Of(data, target, Guess, additive, additiveError, cancellation)
            : null;

    private (Polynomial Fit, double TestError) WithRidge(FitData data, double[] target, Polynomial additive, double additiveError)
    {
        int terms = Terms(data, maxTerms);
        Term[] start = [.. additive.Terms.OrderByDescending(term => Math.Abs(term.Coefficient)).Take(terms / 3)];
        if (Ridge(data, target, additive, additiveError) is not var (ridge, left)) return Sparse(target);

        // A ridge that is only roughly right can leave something harder to fit than the values were.
        (Polynomial rest, double error) = Sparse(left);
        if (error > 1e-8 * data.TestError(target) && Sparse(target) is var alone && alone.TestError < error) return alone;
        return (ridge with { Terms = rest.Terms }, error);

        (Polynomial Fit, double TestError) Sparse(double[] values)
        {
            (Polynomial fit, double[] residual) = SparseFit.Of(data, values, start, terms, Polynomial.MaxFactors, cancellation);
            return (fit, data.TestError(residual));
        }
    }

    // The first term of any fit is its constant.
    private FittedControl Completed(FitData data, FittedChain chain, double unit)
    {
        Term[] rest = SparseFit.Of(data, chain.Residual, [], Terms(data, maxTerms / 3), Polynomial.MaxFactors, cancellation).Fit.Terms;
        rest[0] = rest[0] with { Coefficient = rest[0].Coefficient + chain.Fit.Terms[0].Coefficient };
        return new(InUnits(chain.Fit with { Terms = rest }, unit), Math.Sqrt(chain.Noise) * unit);
    }
}
