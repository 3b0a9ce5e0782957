using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A chain, and what it leaves of the target.</summary>
/// <param name="Fit">With a constant.</param>
/// <param name="Residual">On all rows.</param>
/// <param name="Noise">The variance of what it has fitted by chance in many variables at once, which no lattice integrates well.</param>
internal sealed record FittedChain(Polynomial Fit, double[] Residual, double Noise);

/// <summary>Starts chains from an additive fit, and gives up early on those that do not suit the values.</summary>
/// <param name="data">The variables.</param>
/// <param name="target">The values.</param>
/// <param name="additive">The best additive fit.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class ChainSearch(FitData data, double[] target, Polynomial additive, CancellationToken cancellation)
{
    private const int MostLinks = 64, MostSweeps = 12, RowsPerUnknown = 4;

    // Shares of a test error: what a sweep must get below to earn another, a chain to be kept, and a larger shape to be.
    private const double SweepPays = 0.87, ChainPays = 0.8, GrowthPays = 0.7;

    // Multiples of a rival's test error. A product that ends within the first may still win on a lattice, and sweeps go on
    // while a product is heading below the second, or a chain below the third.
    private const double NearProduct = 10, ProductGoal = 30, ChainGoal = 6;

    private readonly ILookup<int, Term> parts =
        additive.Terms.Where(term => term.Factors.Length == 1).ToLookup(term => term.Factors[0].Variable);

    // The leading variables, in the order in which the integrand takes them.
    private readonly int[] variables = [.. Enumerable.Range(0, Math.Min(data.Variables, MostLinks)).OrderBy(data.Origin)];

    private ChainShape Smallest => new(Rank: 3, Degree: data.IsNormal ? 2 : 3);

    /// <summary>A product of one factor for each variable, if it comes near a test error.</summary>
    /// <param name="zero">What the target is where the integrand is 0.</param>
    /// <param name="rival">The test error.</param>
    public FittedChain? Product(double zero, double rival)
    {
        int degree = Math.Min(data.Training / (12 * variables.Length), 12);
        double mean = additive.Terms[0].Coefficient - zero;
        if (data.IsNormal || variables.Length < 2 || degree < 2 || !CurvesAsAProduct(mean)) return null;
        Link[] start = Array.ConvertAll(variables, j => new Link(j, 1, 1, Part(j, degree, constant: 1, scale: 1 / mean)));
        using var fit = new ChainFit(data, target, start, zero);
        FittedChain best = Improve(fit, new(Rank: 1, degree), ProductGoal * rival, MostSweeps);
        return data.TestError(best.Residual) < NearProduct * rival ? best : null;
    }

    /// <summary>The smallest chain that passes on three numbers, as soon as it is well below a test error.</summary>
    public Link[]? Process(double rival)
    {
        if (variables.Length < 4 || !Affords(Smallest)) return null;
        using var fit = new ChainFit(data, target, [.. variables.Select((j, place) => Summing(j, place, Smallest.Degree))]);
        fit.Sweep(Smallest, cancellation);
        double enough = ChainPays * rival;
        FittedChain best = Improve(fit, Smallest, ChainGoal * rival, MostSweeps, enough);
        return data.TestError(best.Residual) < enough ? best.Fit.Links : null;
    }

    /// <summary>Fits a chain to the end, and gives it higher degrees and ranks while they pay.</summary>
    public FittedChain Grow(Link[] start)
    {
        using var fit = new ChainFit(data, target, start);
        ChainShape shape = Smallest;
        FittedChain best = Improve(fit, shape, double.PositiveInfinity, MostSweeps / 2);

        // High degrees in many normal variables would put the chain's mean where no point falls.
        foreach ((int rank, int degree) in (ReadOnlySpan<(int, int)>)[(0, data.IsNormal ? 0 : 2), (1, 0), (1, 0)])
        {
            var larger = new ChainShape(shape.Rank + rank, shape.Degree + degree);
            if (larger == shape || !Affords(larger)) continue;
            fit.Sweep(larger, cancellation);
            FittedChain next = Improve(fit, larger, data.TestError(best.Residual), MostSweeps / 2);
            if (data.TestError(next.Residual) < GrowthPays * data.TestError(best.Residual)) (best, shape) = (next, larger);
            else if (rank > 0) break;
        }

        return best;
    }

    private bool Affords(ChainShape shape) => RowsPerUnknown * shape.Rank * shape.Rank * shape.Degree * variables.Length <= data.Training;

    // Sweeps while that pays, and while the error at its present pace would soon be below a goal.
    private FittedChain Improve(ChainFit fit, ChainShape shape, double goal, int sweeps, double enough = 0)
    {
        FittedChain? best = null;
        for (double before = data.TestError(fit.Residual); sweeps > 0; sweeps--)
        {
            fit.Sweep(shape, cancellation);
            double error = data.TestError(fit.Residual), pace = error / before;
            int unknowns = shape.Rank == 1 ? 0 : fit.Fit.Links.Sum(link => link.Coefficients.Length - link.Columns * link.Columns);
            if (best is null || pace < 1) best = new(fit.Fit, fit.Residual, error * unknowns / data.Training);
            bool isPromising = pace < SweepPays && error * pace * pace < goal;
            if (!isPromising || error < enough) break;
            before = error;
        }

        return best!;
    }

    // A product with the mean m and the additive part S is about m + S + S^2 / 2m.
    private bool CurvesAsAProduct(double mean)
    {
        double[] sum = new double[data.Rows];
        foreach (Term term in parts.SelectMany(part => part)) Columns.AddScaled(term.Coefficient, data.Column(term.Factors[0]), sum);
        double[] linear = Dense.Product(data.Factors, sum);
        var solver = new LeastSquares(target, data.Training);
        solver.Add([data.Factors, linear]);
        double straight = data.TestError(solver.Solve().Residual);
        solver.Add([Dense.Product(linear, sum)]);
        (double[] coefficients, double[] residual) = solver.Solve();
        return solver.Count == 3 && data.TestError(residual) < 0.8 * straight && 2 * mean * coefficients[2] is > 0.1 and < 1.5;
    }

    private double[] Part(int variable, int degree, double constant, double scale)
    {
        double[] coefficients = [constant, .. new double[degree]];
        foreach (Term term in parts[variable].Where(term => term.Factors[0].Degree <= degree))
            coefficients[term.Factors[0].Degree] = scale * term.Coefficient;
        return coefficients;
    }

    // The link [1 g; 0 1] passes on a one and the sum so far. The first has only its upper row, and the last its right column.
    private Link Summing(int variable, int place, int degree)
    {
        double[] one = Part(variable, degree, constant: 1, scale: 0), part = Part(variable, degree, constant: 0, scale: 1);
        if (place == 0) return new(variable, 1, 2, [.. one, .. part]);
        if (place == variables.Length - 1) return new(variable, 2, 1, [.. part, .. one]);
        return new(variable, 2, 2, [.. one, .. part, .. new double[degree + 1], .. one]);
    }
}
