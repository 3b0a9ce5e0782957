using MathNet.Numerics;

namespace LatticeGen;

/// <summary>The thin parts of the conditioned integrand: where a bound acts on so few points that a run may have none of them.</summary>
/// <remarks>
/// All replications then agree, and are all wrong. A variable that the earlier ones nearly determine passes its bound within
/// a thin layer. One that they determine wholly may cut off just a corner of their box.
/// </remarks>
internal sealed class Slivers
{
    // A variable with a smaller deviation of its own makes a layer. The first points of any run resolve a thicker one.
    private const double Thin = 0.05;

    // N points miss a share of 2 / N in one run of seven, and a layer there changes the integrand by half on average.
    private const double Missed = 2;

    // From about so many points in a sliver, the spread of the replications shows what it does.
    private const double Resolved = 8;

    // Bounds that are so many deviations apart do not act together.
    private const double Apart = 8;

    // A coefficient or a depth below this is rounding.
    private const double Negligible = 1e-9;

    private readonly StandardBox box;
    private readonly double scale;

    // Each one's share of the points, and the most that it can take off the probability, as a share of that.
    private readonly List<(double Share, double Most)> slivers = [];

    /// <param name="box">The bounds and correlations.</param>
    /// <param name="conditioning">Their factor.</param>
    /// <param name="exits">The ways out of the box.</param>
    /// <param name="scale">What Student's scale usually multiplies the bounds by.</param>
    /// <param name="logBound">The logarithm of a bound on the box's probability.</param>
    public Slivers(StandardBox box, Conditioning conditioning, Exits exits, double scale, double logBound)
    {
        (this.box, this.scale) = (box, scale);
        ILookup<int, Exit> exitsOf = exits.All.ToLookup(exit => exit.Index);
        foreach (Constraint row in conditioning.Pivots.Concat(conditioning.Dependents).Where(row => Math.Abs(row.Own) < Thin))
        {
            foreach (Exit exit in exitsOf[row.Index])
            {
                double most = OfBox(Math.Min(exit.Probability, exits.Beyond(Lead(exit))));
                slivers.Add((NearEnd(row.Index, exit.Sign, Math.Abs(row.Own)), most));
            }
        }

        foreach (Constraint row in conditioning.Dependents)
        {
            Merged += exitsOf[row.Index].Sum(Tie);
            (int Index, double Slope)[] terms = Terms(row, conditioning.Pivots);
            foreach (Exit exit in terms.Length > 1 ? exitsOf[row.Index] : [])
            {
                double share = Corner(exit, terms);
                slivers.Add((share, Math.Min(share, OfBox(exit.Probability))));
            }
        }

        double OfBox(double probability) => Math.Exp(Math.Log(Math.Max(probability, 1e-300)) - logBound);
    }

    /// <summary>The share of the probability that is lost by taking variables for equal that differ by next to nothing.</summary>
    public double Merged { get; }

    public static bool HasLayers(Conditioning conditioning) => conditioning.Pivots.Exists(row => row.Own < Thin);

    /// <summary>The share of the probability by which so many points may be wrong without showing it.</summary>
    public double Unseen(double points) => slivers
        .Select(sliver => Math.Min(Missed / points, sliver.Most) * Math.Exp(-points * sliver.Share / Resolved)).DefaultIfEmpty().Max();

    // A dependent variable as a sum of the pivots' own variables, by back substitution.
    private static (int Index, double Slope)[] Terms(Constraint row, List<Constraint> pivots)
    {
        double[] slopes = [.. row.Earlier, row.Own];
        for (int k = slopes.Length - 1; k >= 0; k--) Columns.AddScaled(-(slopes[k] /= pivots[k].Own), pivots[k].Earlier, slopes);
        return [.. slopes.Select((slope, k) => (pivots[k].Index, slope)).Where(term => Math.Abs(term.slope) > Negligible)];
    }

    // The largest that a multiple of a variable gets within its bounds.
    private double Reach(int j, double slope) => slope * (slope > 0 ? box.Upper[j] : box.Lower[j]);

    // By how many deviations of their difference an exit lies beyond where the bounds of one other variable hold it.
    private double Lead(Exit exit)
    {
        double lead = double.NegativeInfinity;
        foreach ((int j, double correlation) in box.Correlation[exit.Index].Index())
        {
            if (j == exit.Index || correlation == 0) continue;
            double deviation = Math.Sqrt(Math.Max(1 - correlation * correlation, Negligible * Negligible));
            lead = Math.Max(lead, (exit.Bound - Reach(j, exit.Sign * correlation)) / deviation);
        }

        return lead;
    }

    // Two such variables pass a common bound apart only within the deviation of their difference.
    private double Tie(Exit exit)
    {
        double widest = 0;
        foreach ((int j, double correlation) in box.Correlation[exit.Index].Index())
        {
            double deviation = Math.Sqrt(Math.Max(1 - correlation * correlation, 0));
            if (j == exit.Index || deviation * deviation > 4 * Conditioning.Vanishing) continue;
            if (scale * Math.Abs(exit.Bound - Reach(j, exit.Sign * correlation)) < Apart * deviation) widest = Math.Max(widest, deviation);
        }

        return widest > 0 ? NearEnd(exit.Index, exit.Sign, widest) : 0;
    }

    // The share of the terms' box that an exit cuts off, as a simplex in independent variables. 0 where it cuts nothing.
    private double Corner(Exit exit, (int Index, double Slope)[] terms)
    {
        double depth = scale * (terms.Sum(term => Reach(term.Index, exit.Sign * term.Slope)) - exit.Bound);
        if (depth is not (> Negligible and <= double.MaxValue)) return 0;
        double log = terms.Sum(term => Math.Log(NearEnd(term.Index, exit.Sign * term.Slope, depth / Math.Abs(term.Slope))));
        return Math.Exp(Math.Min(log - SpecialFunctions.FactorialLn(terms.Length), 0));
    }

    // The share of a variable's interval within a depth of its upper end, or for a negative side its lower one. Beyond the
    // interval's width it goes on growing in proportion.
    private double NearEnd(int j, double side, double depth)
    {
        double end = scale * Reach(j, Math.Sign(side)), width = scale * box.Width[j];
        if (depth >= width) return depth / width;
        double log = Truncated.Of(end - depth, end, depth).LogProbability - Truncated.Of(end - width, end, width).LogProbability;
        return double.IsFinite(log) ? Math.Exp(log) : 0;
    }
}
