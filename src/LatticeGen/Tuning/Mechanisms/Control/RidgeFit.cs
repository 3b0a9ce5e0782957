using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Fits h(S), where S is a sum of functions of one variable each and h is a polynomial. Functions of a norm, of a weighted
/// sum and of a product have this shape, and their interactions of every order then take only a few coefficients.
/// </summary>
internal static class RidgeFit
{
    private const int Steps = 7, MostInner = 200;

    /// <summary>The fit and what it leaves, or null where the target is not of this shape.</summary>
    /// <param name="data">The variables.</param>
    /// <param name="target">The values.</param>
    /// <param name="guess">Terms that S is first started from, or none.</param>
    /// <param name="additive">The best additive fit, whose terms start it otherwise.</param>
    /// <param name="additiveError">Its test error.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static (Polynomial Fit, double[] Residual)? Of(
        FitData data, double[] target, Term[] guess, Polynomial additive, double additiveError, CancellationToken cancellation)
    {
        Term[] inner = [.. additive.Terms.Where(term => term.Factors.Length == 1)];

        // The additive part is more curved than S, and can lead the fit astray.
        IEnumerable<Term[]> starts = from most in (int[])[2, InnerDegree(data), 1]
                                     select Array.FindAll(inner, term => term.Factors[0].Degree <= most);
        return starts.DistinctBy(start => start.Length).Prepend(guess)
            .Select(start => From(data, target, start, additiveError, cancellation)).FirstOrDefault(fit => fit is not null);
    }

    // A power of a high degree in a normal variable has its mean out where no point falls, and would bias nearly every run.
    private static int InnerDegree(FitData data) => data.IsNormal ? 2 : data.MaxDegree;

    private static (Polynomial Fit, double[] Residual)? From(
        FitData data, double[] target, Term[] inner, double additiveError, CancellationToken cancellation)
    {
        if (inner.DistinctBy(term => term.Factors[0].Variable).Count() < 3) return null;
        int degree = Math.Min(data.IsNormal ? 6 : Math.Min(9 + data.Training / 150, 14), data.Training / 20);
        (Polynomial Fit, double[] Residual) best = FitOuter(data, target, inner, degree);
        if (!(data.TestError(best.Residual) < 0.9 * additiveError)) return null;
        for (int step = 0; step < Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            (Polynomial Fit, double[] Residual) next = FitOuter(data, target, ImproveInner(data, best.Fit, best.Residual), degree);
            double gain = data.TestError(best.Residual) / data.TestError(next.Residual);
            if (gain > 1) best = next;
            if (!(gain > 1.15)) break;
        }

        return data.TestError(best.Residual) < 0.1 * additiveError ? best : null;
    }

    // S is scaled to a variance of 1, which keeps its powers apart.
    private static (Polynomial Fit, double[] Residual) FitOuter(FitData data, double[] target, Term[] inner, int degree)
    {
        double norm = Math.Sqrt(inner.Sum(term => term.Coefficient * term.Coefficient));
        inner = Array.ConvertAll(inner, term => term with { Coefficient = term.Coefficient / norm });
        using var store = new ColumnStore(data.Rows);
        var solver = new LeastSquares(target, data.Training);
        bool[] kept = solver.Add(Powers(data, store, inner, degree));
        (double[] coefficients, double[] residual) = solver.Solve();
        return (new([]) { Inner = inner, Outer = LeastSquares.Spread(coefficients, kept) }, residual);
    }

    // One Gauss-Newton step, in which h may change too.
    private static Term[] ImproveInner(FitData data, Polynomial fit, double[] residual)
    {
        using var store = new ColumnStore(data.Rows);
        ArraySegment<double>[] powers = Powers(data, store, fit.Inner, fit.Outer.Length - 1);
        double[] slope = new double[residual.Length];
        for (int k = 1; k < fit.Outer.Length; k++) Columns.AddScaled(k * fit.Outer[k], powers[k - 1], slope);

        // The largest term stays, because h can make up for any scale of S.
        Term anchor = fit.Inner.MaxBy(term => Math.Abs(term.Coefficient))!;
        Term[] free = [.. fit.Inner.Where(term => !ReferenceEquals(term, anchor)), .. Missing(data, fit.Inner, slope, residual)];
        var solver = new LeastSquares(residual, data.Training);
        bool[] kept = solver.Add([.. powers, .. free.Select(term => store.Product(slope, data.Column(term.Factors[0])))]);
        double[] steps = LeastSquares.Spread(solver.Solve().Coefficients, kept);
        return [anchor, .. free.Select((term, k) => term with { Coefficient = term.Coefficient + steps[powers.Length + k] })];
    }

    // The terms that S lacks most. The additive part hides those that matter little on average, or only where h is steep.
    private static IEnumerable<Term> Missing(FitData data, Term[] inner, double[] slope, double[] residual)
    {
        ILookup<int, int> degrees = inner.ToLookup(term => term.Factors[0].Variable, term => term.Factors[0].Degree);
        double threshold = SparseFit.Significance * data.TrainingError(residual);
        return (from variable in Enumerable.Range(0, data.Variables)
                let most = Math.Min(degrees[variable].DefaultIfEmpty().Max() + 2, InnerDegree(data))
                from degree in Enumerable.Range(1, most).Except(degrees[variable])
                let dots = Dense.ProductDots(slope.AsSpan(0, data.Training), data.Column(new(variable, degree)), residual)
                let explained = dots.WithOther * dots.WithOther / dots.WithItself
                where explained > threshold
                orderby explained descending
                select new Term(0, [new(variable, degree)])).Take(Math.Min(MostInner, data.Training / 8) - inner.Length);
    }

    private static ArraySegment<double>[] Powers(FitData data, ColumnStore store, Term[] inner, int degree)
    {
        ArraySegment<double> sum = store.Take();
        sum.AsSpan().Clear();
        foreach (Term term in inner) Columns.AddScaled(term.Coefficient, data.Column(term.Factors[0]), sum);
        var powers = new List<ArraySegment<double>> { data.Factors };
        while (powers.Count <= degree) powers.Add(store.Product(powers[^1], sum));
        return [.. powers];
    }
}
