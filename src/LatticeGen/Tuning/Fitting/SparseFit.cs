using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Grows a sparse polynomial greedily. Each round tries the terms next to those that it has, takes the ones that explain
/// most of what is left, and refits them all. The rows held back decide which round is kept.
/// </summary>
internal sealed class SparseFit : IDisposable
{
    /// <summary>A term must explain this many times what chance gives one term.</summary>
    public const double Significance = 9;

    private const int MaxTried = 700, Partners = 24, MaxFactors = 4;

    private readonly FitData data;
    private readonly LeastSquares solver;
    private readonly ColumnStore store;
    private readonly ArraySegment<double> scratch;
    private readonly List<Factor[]> terms = [[]];
    private readonly HashSet<ulong> taken = [KeyOf([])];
    private Dictionary<ulong, double> promise = [];
    private bool triesAllPairs;

    private SparseFit(FitData data, double[] target)
    {
        (this.data, solver, store) = (data, new(target, data.Training), new(data.Rows));
        scratch = store.Take();
        solver.Add([data.Factors]);
    }

    /// <summary>The polynomial, and what it leaves of the target. With at most one factor a term, it is additive.</summary>
    /// <remarks>It starts from the given terms, which lead to their products even where they explain nothing themselves.</remarks>
    public static (Polynomial Fit, double[] Residual) Of(
        FitData data, double[] target, Term[] start, int maxTerms, int maxFactors, CancellationToken cancellation)
    {
        using var fit = new SparseFit(data, target);
        if (fit.solver.Count == 0) return (Polynomial.Constant(0), target);
        double variance = maxFactors > 1 ? data.TrainingError(fit.solver.Solve().Residual) : double.PositiveInfinity;
        fit.Take([.. start.Where(term => term.Factors.Length == 1).Select(term => new Candidate(term.Factors, 0, term.Factors[0]))]);
        fit.promise = start.ToDictionary(term => KeyOf(term.Factors), term => Math.Abs(term.Coefficient));
        (double[] Coefficients, double[] Residual) last = fit.solver.Solve(), best = last;
        fit.triesAllPairs = data.TrainingError(last.Residual) > 0.3 * variance;
        double negligible = 1e-22 * data.TrainingError(target);
        for (int round = 0, idle = 0; fit.terms.Count < maxTerms && idle < 2 && data.TrainingError(last.Residual) > negligible; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!fit.Grow(last.Coefficients, last.Residual, maxTerms, Math.Min(maxFactors, MaxFactors), isFirst: round == 0)) break;
            last = fit.solver.Solve();
            double gain = data.TestError(best.Residual) / data.TestError(last.Residual);
            idle = gain > 1.1 ? 0 : idle + 1;
            if (gain > 1) best = last;
        }

        return (new([.. best.Coefficients.Select((coefficient, k) => new Term(coefficient, fit.terms[k]))]), best.Residual);
    }

    public void Dispose() => store.Dispose();

    // A study has at most 400 variables, and a factor a degree below 16.
    private static ulong KeyOf(ReadOnlySpan<Factor> factors)
    {
        const ulong Spread = 8191;
        ulong key = 0;
        foreach (Factor factor in factors) key = key * Spread + (ulong)(16 * factor.Variable + factor.Degree);
        return key;
    }

    private static Factor[] With(Factor[] factors, Factor factor)
    {
        int place = 0;
        while (place < factors.Length && factors[place].Variable < factor.Variable) place++;
        return [.. factors.AsSpan(0, place), factor, .. factors.AsSpan(place)];
    }

    private bool Grow(double[] coefficients, double[] residual, int maxTerms, int maxFactors, bool isFirst)
    {
        double threshold = Significance * data.TrainingError(residual);
        var scored = new List<(Candidate Candidate, double Explained)>();
        foreach (Candidate candidate in Candidates(coefficients, maxFactors, isFirst))
        {
            (double product, double square) =
                Dense.ProductDots(Base(candidate).AsSpan(0, data.Training), data.Column(candidate.Added), residual);
            if (product * product > threshold * square) scored.Add((candidate, product * product / square));
        }

        int room = Math.Min(maxTerms - terms.Count, Math.Max(12, terms.Count * 2 / 3));
        return Take([.. scored.OrderByDescending(score => score.Explained).Take(room).Select(score => score.Candidate)]);
    }

    private bool Take(Candidate[] chosen)
    {
        bool[] kept = solver.Add(Array.ConvertAll(chosen, candidate => store.Product(Base(candidate), data.Column(candidate.Added))));
        terms.AddRange(chosen.Where((_, k) => kept[k]).Select(candidate => candidate.Factors));
        taken.UnionWith(chosen.Select(candidate => KeyOf(candidate.Factors)));
        return kept.Contains(true);
    }

    // A candidate is a column that is at hand, or failing that is made, times one more factor.
    private ArraySegment<double> Base(Candidate candidate)
    {
        if (candidate.Parent >= 0) return solver[candidate.Parent];
        data.Factors.CopyTo(scratch);
        foreach (Factor factor in candidate.Factors.Where(factor => factor != candidate.Added))
            Columns.Multiply(scratch, data.Column(factor), scratch);
        return scratch;
    }

    private List<Candidate> Candidates(double[] coefficients, int maxFactors, bool isFirst)
    {
        Dictionary<ulong, int> places = terms.Index().ToDictionary(term => KeyOf(term.Item), term => term.Index);
        var seen = new HashSet<ulong>(taken);
        var candidates = new List<Candidate>();
        for (int variable = 0; variable < data.Variables; variable++)
        {
            for (int degree = 1; degree <= (isFirst && variable < Partners ? 4 : 2); degree++) Try([], new(variable, degree));
        }

        // Two variables can matter together where neither does alone, as in the square of a sum.
        for (int a = 1; triesAllPairs && a < Math.Min(data.Variables, Partners); a++)
        {
            for (int b = 0; b < a; b++) Try([new(b, 1)], new(a, 1));
        }

        // A product tends to be as large as its parts are, so the pairs of largest terms go first.
        double[] sizes = [.. coefficients.Select((c, k) => Math.Max(Math.Abs(c), promise.GetValueOrDefault(KeyOf(terms[k]))))];
        int[] largest = [.. Enumerable.Range(1, terms.Count - 1).OrderByDescending(k => sizes[k])];
        var partners = largest.SelectMany(k => terms[k].Select(factor => (Factor: factor, Size: sizes[k] / sizes[largest[0]])))
            .DistinctBy(partner => partner.Factor).Take(maxFactors == 1 ? 0 : 4 * Partners).ToArray();
        int limit = candidates.Count + MaxTried;
        foreach (int k in largest)
        {
            foreach (Factor factor in terms[k])
            {
                Factor[] others = [.. terms[k].Where(other => other != factor)];
                for (int step = 1; step <= 2 && (others.Length == 0 || candidates.Count < limit - MaxTried / 2); step++)
                    Try(others, factor with { Degree = factor.Degree + step });
            }
        }

        var pairs = new PriorityQueue<(int Term, int Partner), double>();
        if (partners.Length > 0) pairs.EnqueueRange(largest.Where(k => terms[k].Length < maxFactors).Select(k => ((k, 0), -sizes[k])));
        while (candidates.Count < limit && pairs.TryDequeue(out (int Term, int Partner) pair, out _))
        {
            Factor partner = partners[pair.Partner].Factor;
            if (Array.TrueForAll(terms[pair.Term], factor => factor.Variable != partner.Variable)) Try(terms[pair.Term], partner);
            if (pair.Partner + 1 < partners.Length)
                pairs.Enqueue((pair.Term, pair.Partner + 1), -sizes[pair.Term] * partners[pair.Partner + 1].Size);
        }

        return candidates;

        void Try(Factor[] others, Factor added)
        {
            if (added.Degree > data.MaxDegree || (data.IsNormal && added.Degree + others.Sum(factor => factor.Degree) > data.MaxDegree))
                return;
            Factor[] factors = With(others, added);
            if (seen.Add(KeyOf(factors))) candidates.Add(new(factors, places.GetValueOrDefault(KeyOf(others), -1), added));
        }
    }

    private readonly record struct Candidate(Factor[] Factors, int Parent, Factor Added);
}
