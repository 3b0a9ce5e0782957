using LatticeGen.Core;
using MathNet.Numerics.Statistics;

namespace LatticeGen;

/// <summary>The few variables in which a cloud differs from the measure: some of its own, or turned ones.</summary>
/// <param name="Turn">The reflections that lead from them to the cloud's.</param>
/// <param name="Variables">The most telling first.</param>
/// <param name="Shaped">The cloud in them alone.</param>
/// <param name="Spread">The standard deviation of all the others.</param>
/// <param name="Optimism">How much the choice flatters a mean log density.</param>
internal sealed record Frame(double[][] Turn, int[] Variables, Cloud Shaped, double Spread, double Optimism)
{
    // So few are all shaped, since separate peaks can have the measure's own moments. So many have no covariance matrix.
    private const int Few = 8;
    private const int MostCorrelated = 128, MostTurned = 12;

    // With fewer variables, a typical one is no guide to those that do not matter.
    private const int Crowd = 16;

    // In log density: what it costs to make a normal variable logistic, and to give the lattice one more that matters.
    private const double PerVariable = 0.03;

    private const double Significance = 3, EdgeMargin = 1.12;

    /// <summary>What is added to a mean log density in its variables, so that fits in different frames can be compared.</summary>
    public double Baseline { get; private init; }

    /// <param name="cloud">In normal variables.</param>
    /// <param name="power">That of the weights. Below 1, the cloud still has some of the width that its points were drawn with.</param>
    /// <param name="known">A rotation whose first variables are known to matter, or none.</param>
    /// <returns>The frames worth a fit. With all variables, if it is among them, goes first.</returns>
    public static IEnumerable<Frame> Of(Cloud cloud, double power, double[][] known)
    {
        int d = cloud.Dimension;
        if (d <= Few) yield return new([], [.. Enumerable.Range(0, d)], cloud, 1, 0) { Baseline = -PerVariable * d };
        if (d > 2 && Reduced(cloud, power, known) is var reduced && (d > Few || reduced.Variables.Length < d)) yield return reduced;
    }

    private static Frame Reduced(Cloud cloud, double power, double[][] known)
    {
        int d = cloud.Dimension;
        double n = cloud.Effective;
        (double[] mean, double[][] deviations) = cloud.Centred(cloud.Weights);
        double[] variances = Array.ConvertAll(deviations, row => (Dense.Dot(row, row) * n + 1) / n);
        double usual = d >= Crowd || power < 1 ? Math.Max(1, variances.Median()) : 1, chance = 2 * Math.Log(d) + Significance;
        double Evidence(int j) => n * (mean[j] * mean[j] / usual
            + Departure(Dense.Dot(deviations[j], deviations[j]) * n / Math.Max(n - 1, 1) / usual + Math.Pow(2, 1 - n)));
        double total = Dense.Dot(mean, mean) + deviations.Sum(row => Dense.Dot(row, row));
        int[] own =
            [.. Enumerable.Range(0, d).Where(j => Evidence(j) > chance).OrderByDescending(Evidence).Take(MixturePart.MostVariables)];
        double[][] turn = Reflections.Onto(Reflections.Orthonormal(Directions()).Take(MostTurned));
        if (known.Length > 0 && d > Crowd * known.Length) return Turned(known, 0).Frame;
        return new[] { With([], own, cloud, 0), Turned(known, 0), Turned(turn, turn.Length * (d - turn.Length / 2.0) / n) }
            .MaxBy(candidate => candidate.Gain).Frame;

        (Frame Frame, double Gain) Turned(double[][] reflections, double optimism) =>
            With(reflections, [.. Enumerable.Range(0, reflections.Length)], cloud.TurnedBack(reflections), optimism);

        IEnumerable<double[]> Directions()
        {
            // The coordinates of the mean that do not stand out alone are shrunk together, after James and Stein.
            double[] faint = Array.FindAll(mean, x => n * x * x / usual < chance);
            double excess = n * Dense.Dot(faint, faint) / usual - faint.Length;
            double kept = excess > Significance * Math.Sqrt(2 * faint.Length) ? excess / (excess + faint.Length) : 0;
            yield return Array.ConvertAll(mean, x => n * x * x / usual < chance ? kept * x : x);
            if (d > MostCorrelated) yield break;

            // Chance keeps the eigenvalues of a sample's covariance within Marchenko and Pastur's edges.
            double reach = Math.Sqrt(d / n), most = Math.Pow(1 + EdgeMargin * reach + 1 / n, 2);
            double least = Math.Pow(Math.Max(0, 1 - EdgeMargin * reach - 1 / Math.Sqrt(n)), 2);
            var pairs = Eigen.OfProducts(deviations).OrderByDescending(pair => Departure(pair.Value / usual));
            foreach ((double value, double[] vector) in pairs)
            {
                if (value > most * usual || (least > 0 && value < least)) yield return vector;
            }
        }

        (Frame Frame, double Gain) With(double[][] reflections, int[] variables, Cloud turned, double optimism)
        {
            Cloud shaped = turned.Keeping(variables);
            int m = variables.Length;
            double inside = Enumerable.Range(0, m).Sum(k => Dense.ProductDots(shaped.Weights, shaped[k], shaped[k]).WithOther);
            double others = m == d ? 1 : Math.Max(total - inside, 0) / (d - m);
            others = n * (d - m) * Departure(others) < Significance * Significance ? 1 : others > 1 ? 1 + power * (others - 1) : others;
            double gain = m == 0 ? 0 : Clustering.Whole(shaped).Score + (inside / usual + m * Math.Log(usual)) / 2;
            double spread = Dense.Round(Math.Clamp(Math.Sqrt(others), 0.5, 4), 3);
            double rest = (d - m) * Math.Log(spread) + (total - inside) / (2 * spread * spread);
            return (new(reflections, variables, shaped, spread, optimism) { Baseline = -rest - optimism - PerVariable * m },
                gain - optimism - PerVariable * m);
        }
    }

    // Twice the divergence of a normal distribution of this variance from the standard one.
    private static double Departure(double variance) => variance - 1 - Math.Log(Math.Max(variance, double.Epsilon));
}
