using LatticeGen.Core;
using MathNet.Numerics;

namespace LatticeGen;

/// <summary>The ways out of a box: each variable's passing one of its bounds.</summary>
internal sealed class Exits
{
    // Student's scale cannot be drawn small enough to bring a farther bound near.
    private const double MostBound = 1e300;

    private readonly double freedom;

    public Exits(StandardBox box, Conditioning conditioning, double freedom)
    {
        this.freedom = freedom;
        IEnumerable<(Constraint Row, double Own)> rows =
            conditioning.Pivots.Select(row => (row, row.Own)).Concat(conditioning.Dependents.Select(row => (row, 0.0)));
        var all = new List<Exit>();
        foreach ((Constraint row, double own) in rows)
        {
            (double lower, double upper) = (box.Lower[row.Index], box.Upper[row.Index]);
            all.Add(new(row.Index, 1, upper, own, Beyond(upper)));
            if (double.IsFinite(lower)) all.Add(new(row.Index, -1, -lower, own, Beyond(-lower)));
        }

        int far = all.FindIndex(exit => Math.Abs(exit.Bound) > MostBound && exit.Probability > DoubleDouble.Roundoff);
        if (far >= 0)
        {
            throw Require.OutOfRange(
                "lower",
                $"Variable {all[far].Index} has a bound over 1e300 scales out that affects the result. For no bound, give infinity.");
        }

        (All, Total) = ([.. all], all.Sum(exit => exit.Probability));
    }

    public Exit[] All { get; }

    /// <summary>The sum of their probabilities, which bounds that of leaving the box.</summary>
    public double Total { get; }

    /// <summary>The share of the probability that so many points of the conditioned integrand may be blind to.</summary>
    /// <remarks>
    /// A variable that is strongly correlated with earlier ones passes a far bound mostly where those are far out too. If no
    /// point goes that far, all replications agree, and are all too high. Where that is only a small share of an exit, their
    /// spread shows it, so the share is squared.
    /// </remarks>
    public double Unseen(double points)
    {
        double reach = -StandardNormal.InverseCdf(1 / Math.Max(points, 2)), sum = 0;
        foreach ((_, _, double bound, double own, double probability) in All)
        {
            if (probability is not (> 1e-18 and < 0.01)) continue;

            // Under Student's t the common scale does part of the work, as an earlier variable would.
            double score = -StandardNormal.InverseCdf(probability), free = Math.Clamp(own * score / bound, 1e-3, 1);
            double share = NormalCdf.Of((score * Math.Sqrt(1 - free * free) - reach) / free);
            sum += probability * share * share;
        }

        return sum;
    }

    /// <summary>The chance that one variable exceeds a bound. Student's may be rough for many degrees of freedom.</summary>
    public double Beyond(double bound)
    {
        if (double.IsInfinity(bound)) return bound > 0 ? 0 : 1;
        if (freedom > 1e6 || bound == 0) return NormalCdf.Of(-bound);

        // Before the square can overflow, the tail is a power of the bound to rounding.
        double size = Math.Abs(bound), near = Math.Min(size, 1e150);
        double tail = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + near * near)) / 2;
        tail *= Math.Pow(size / near, -freedom);
        return bound > 0 ? tail : 1 - tail;
    }
}

/// <summary>The event that sign * x exceeds a bound.</summary>
/// <param name="Index">The variable's place in the box.</param>
/// <param name="Sign">1 for its upper bound, and -1 for its lower one.</param>
/// <param name="Bound">What must be exceeded.</param>
/// <param name="Own">The variable's standard deviation, given those before it.</param>
/// <param name="Probability">Of the event.</param>
internal readonly record struct Exit(int Index, int Sign, double Bound, double Own, double Probability);
