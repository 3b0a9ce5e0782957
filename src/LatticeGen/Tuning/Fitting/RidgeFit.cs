using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Fits h(S), where S is a sum of functions of one variable each and h is a polynomial. Functions of a norm, of a weighted
/// sum and of a product have this shape, and their interactions of every order then take only a few coefficients.
/// </summary>
internal static class RidgeFit
{
    private const int Steps = 7;

    /// <summary>The fit and what it leaves, or null where the target is not of this shape.</summary>
    /// <param name="data">The variables.</param>
    /// <param name="target">The values.</param>
    /// <param name="additive">The best additive fit, whose terms start S off.</param>
    /// <param name="additiveError">Its test error.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static (Polynomial Fit, double[] Residual)? Of(
        FitData data, double[] target, Polynomial additive, double additiveError, CancellationToken cancellation)
    {
        // A power of a high degree in a normal variable has its mean out where no point falls, and would bias nearly every run.
        Term[] inner = [.. additive.Terms.Where(term => term.Factors.Length == 1 && (!data.IsNormal || term.Factors[0].Degree <= 2))];
        Term[] linear = [.. inner.Where(term => term.Factors[0].Degree == 1)];

        // The additive part of a function of a weighted sum is curved, and can lead the fit astray.
        return From(data, target, inner, additiveError, cancellation)
            ?? (linear.Length < inner.Length ? From(data, target, linear, additiveError, cancellation) : null);
    }

    private static (Polynomial Fit, double[] Residual)? From(
        FitData data, double[] target, Term[] inner, double additiveError, CancellationToken cancellation)
    {
        if (inner.DistinctBy(term => term.Factors[0].Variable).Count() < 3) return null;
        int degree = Math.Min(data.IsNormal ? 6 : 9, data.Training / 20);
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
        Term[] free = [.. fit.Inner.Where(term => !ReferenceEquals(term, anchor))];
        var solver = new LeastSquares(residual, data.Training);
        bool[] kept = solver.Add([.. powers, .. free.Select(term => store.Product(slope, data.Column(term.Factors[0])))]);
        double[] steps = LeastSquares.Spread(solver.Solve().Coefficients, kept);
        return [anchor, .. free.Select((term, k) => term with { Coefficient = term.Coefficient + steps[powers.Length + k] })];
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
