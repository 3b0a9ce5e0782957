using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Straightens the edge of a plateau, where the integrand has its jump or its kink. The first lattice coordinate covers
/// the varying side up to <see cref="LiveShare"/> and the plateau after it, so the edge lies at the same place for all
/// points. Each side has Korobov's map, which takes the weight off the edge, also where it was fitted a little wrong.
/// </summary>
internal sealed class EdgeStage(Polynomial edge, int side) : BlockTransform
{
    /// <summary>Part of the format of tunings.</summary>
    public const double LiveShare = 0.75;

    // Where the edge is taken to be at most, in standard deviations.
    private const double Lowest = -36, Highest = 7;

    private static readonly Periodization Map = Periodization.Korobov(2);

    private readonly PolynomialEvaluator surface = new(edge, isNormal: true);

    public override bool HasWeights => true;

    // The true edge may lie a sliver into the plateau. Of n points there, the nearest can be 4 / n from the end, which the map takes
    // to ten times its cube, on the scale of the logarithm of the varying side's probability.
    public override double Unmet(double points)
    {
        double live = NormalCdf.Of(Math.Clamp(Basis.Mean(edge, isNormal: true), Lowest, Highest));
        return Math.Min(0.1, 10 * Math.Pow(4 / ((1 - LiveShare) * points), 3) * Math.Max(1, -Math.Log(live)));
    }

    /// <summary>Makes coordinate 0 uniform within its side, and notes it in the block, negative for the plateau.</summary>
    public static void Periodize(ref Block block)
    {
        Span<double> u = block[0], sides = block.Note(TunedPipeline.SideNote);
        for (int i = 0; i < u.Length; i++)
        {
            sides[i] = u[i] < LiveShare ? 1 : -1;
            u[i] = u[i] < LiveShare ? u[i] / LiveShare : (u[i] - LiveShare) / (1 - LiveShare);
        }

        Map.Apply(u, block.Weights);
        for (int i = 0; i < u.Length; i++) sides[i] *= Math.Max(u[i], DoubleDouble.Roundoff);
    }

    /// <summary>The factor that makes a mean over the varying side alone one over all points.</summary>
    public static double LiveFactor(double note) => note > 0 ? 1 / LiveShare : 0;

    // The plateau is covered uniformly in the logarithm of its probability, so that the edge of a rare event gets its share.
    public override void Apply(ref Block block)
    {
        Span<double> live = block.Spare[..block.Count], z = block[0], sides = block.Note(TunedPipeline.SideNote);
        surface.Evaluate(block.Points, live);
        foreach (ref double t in live) t = double.IsNaN(t) ? 0 : Math.Clamp(t, Lowest, Highest);
        NormalCdf.Of(live, live);
        for (int i = 0; i < z.Length; i++)
        {
            double logLive = sides[i] > 0 ? 0 : Math.Log(live[i]);
            z[i] = sides[i] > 0 ? live[i] * sides[i] : Math.Exp(logLive * (1 + sides[i]));
            block.Weights[i] *= sides[i] > 0 ? live[i] / LiveShare : -logLive * z[i] / (1 - LiveShare);
        }

        StandardNormal.InverseCdf(z, z);
        Columns.Affine(0, side, z, z);
    }
}
