using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The one rule by which a challenger takes the title.</summary>
internal static class Judgement
{
    // In standard errors of the comparison. A challenger that is no better then wins about one time in eight.
    private const double Margin = 1.15;

    // Two means this many standard errors apart do not agree.
    private const double Disagreement = 4;

    // No trial resolves less than this share of the values' size.
    private const double Rounding = 8 * DoubleDouble.Roundoff;

    private const double Huge = 1e200;

    /// <summary>Both variances are estimates, so the challenger must win by more than their ratio's error.</summary>
    /// <remarks>They are compared at the run's own number of points, each by the rate that it showed.</remarks>
    public static bool Beats(Trial challenger, Trial holder, Reading reading, int points, bool isProven)
    {
        double Growth(Trial trial) => (double)points / trial.Sample.Count;
        double Fall(Trial trial) => Math.Pow(Growth(trial), -2 * trial.Rate);
        double[][] own = reading.Weighted(challenger.Sample), other = reading.Weighted(holder.Sample);
        (double Variance, double Noise) mine = default, theirs = default;
        for (int c = 0; c < own.Length; c++)
        {
            // Each component counts in units of its mean size.
            double unit = Math.Max(Dense.MeanSize(own[c]), Dense.MeanSize(other[c]));
            if (!double.IsNormal(unit)) continue;
            var (a, b) = (new Side(challenger, c, own[c], unit), new Side(holder, c, other[c], unit));
            double least = Math.Pow(Rounding * (1 + Math.Abs(reading.Offsets[c]) / unit), 2);
            mine = Add(mine, least + a.Variance * Fall(challenger) + a.Unseen(b) / Growth(challenger), a.Noise);
            theirs = Add(theirs, least + b.Variance * Fall(holder) + b.Unseen(a) / Growth(holder), b.Noise);
        }

        double noise = Math.Sqrt(mine.Noise / mine.Variance + theirs.Noise / theirs.Variance);
        return Beats(mine.Variance, theirs.Variance, isProven ? 0 : noise);

        static (double, double) Add((double Variance, double Noise) sum, double variance, double noise) =>
            (sum.Variance + variance, sum.Noise + variance * noise);
    }

    /// <summary>The same for two variances, given the standard error of their ratio's logarithm.</summary>
    public static bool Beats(double challenger, double holder, double noise) => Math.Log(holder / challenger) > Margin * noise;

    /// <summary>One component of one trial.</summary>
    private sealed class Side(Trial trial, int component, double[] weighted, double unit)
    {
        private readonly double[] values = Array.ConvertAll(weighted, value => value / unit);

        /// <summary>Of one replication.</summary>
        public double Variance => Math.Pow(trial.Errors[component] / unit, 2);

        /// <summary>The variance of that figure's logarithm: from its few frequencies, and from how few points carry it.</summary>
        public double Noise => 1 / trial.Freedom + Dense.Concentration(trial.Residuals[component]);

        /// <summary>The variance that the other trial shows it to have missed.</summary>
        public double Unseen(Side other)
        {
            // Of two means that disagree, the one that met less of the integrand is wrong.
            double gap = Columns.Sum(values) / values.Length - Columns.Sum(other.values) / other.values.Length;
            double chance = Disagreement * Disagreement * (Chance + other.Chance);
            double missed = Dense.MeanSize(values) < Dense.MeanSize(other.values) ? Math.Max(0, gap * gap - chance) : 0;
            if (trial.Tuning.Controls.Any(control => !control.IsConstant) || trial.Tuning.Form.HasWeights) return missed;

            // With no importance map and no control, what the other met beyond all that this one saw would have come through whole.
            double largest = values.Zip(Weights, (value, weight) => weight > 0 ? Math.Abs(value) / weight : 0).Max(), squares = 0;
            foreach ((double value, double weight) in other.values.Zip(other.Weights))
            {
                double excess = Math.Abs(value) - largest * weight;
                if (excess > 0 && weight < 1) squares += excess * Math.Min(excess / weight, Huge);
            }

            return Math.Max(missed, squares / other.values.Length / values.Length);
        }

        private double[] Weights => trial.Sample.Weights;

        private double Chance => Math.Pow(Dense.Deviation(values), 2) / values.Length;
    }
}
