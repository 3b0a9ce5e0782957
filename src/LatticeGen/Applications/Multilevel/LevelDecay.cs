namespace LatticeGen;

/// <summary>How the levels' means fall, and so how much the levels after the last may add up to.</summary>
/// <remarks>
/// It fits series to the sizes of the last means, each weighted by its error, so a mean that is lost in noise is held up by
/// its neighbours. The bias is the largest tail of any series that the means allow. Where they have not shown how fast
/// they fall, that is a slow one.
/// </remarks>
internal sealed class LevelDecay
{
    // The fit takes at least so many levels, where there are as many. It takes earlier ones while one series suits all.
    private const int LeastFitted = 4, MostFitted = 8;

    // A mean may be off by so many standard errors. A run stops when the bias first looks small, which favours lucky means.
    private const double Doubt = 2;

    // The misfit of one standard error, since the means' errors count so many times.
    private const double OneError = 1 / (Doubt * Doubt);

    // Halving a step gives a ratio of 0.71 or less, even to a method of order 1/2.
    private const double Unusual = 0.8;

    // From the last level backwards, in units of the largest size or error.
    private readonly LevelMean[] means;
    private readonly LevelSeries best;
    private readonly double unit;
    private readonly int levels;
    private readonly bool hasTurned;

    /// <summary>From three levels or more.</summary>
    public LevelDecay(Estimate[] estimates)
    {
        Estimate[] last = [.. estimates.Skip(1).Reverse().Take(MostFitted)];
        (levels, hasTurned) = (estimates.Length, HasTurned(last));
        unit = last.Max(level => Math.Max(Math.Abs(level.Value), level.StandardError));
        LevelMean[] all = Array.ConvertAll(
            last, level => unit == 0 ? default : new LevelMean(Math.Abs(level.Value) / unit, Doubt * level.StandardError / unit));
        int count = Math.Min(LeastFitted, all.Length);
        while (count < all.Length && Least(Fits(all[..(count + 1)])) <= UsualMisfit(count + 1)) count++;
        means = all[..count];
        LevelSeries[] fits = Fits(means);
        best = fits.MinBy(fit => fit.Misfit);
        IsStalled = IsResolved && Array.TrueForAll(fits, fit => fit.IsStalled || fit.Misfit > best.Misfit + 1);
        (double tail, double next) = Largest(means);
        (Bias, GainOfLevel) = (IsResolved && best.IsStalled ? double.PositiveInfinity : unit * tail, unit * next);
    }

    /// <summary>Infinite where the series that fits best does not fall.</summary>
    public double Bias { get; }

    /// <summary>Whether the means allow no series that falls.</summary>
    public bool IsStalled { get; }

    /// <summary>The tail of the series that fits best.</summary>
    public double Likely => unit * best.Last * best.Tail;

    /// <summary>Whether the last level's mean stands clear of its error, by itself and by the fit.</summary>
    /// <remarks>The fit alone would not do: one precise level makes it sure of any number of later ones that are all noise.</remarks>
    public bool IsResolved => best.IsResolved && means[0].Size > means[0].Error;

    /// <summary>What one more level would take off a finite bias.</summary>
    public double GainOfLevel { get; }

    /// <summary>What it would take off a finite bias to double the evaluations of each level, from the last backwards.</summary>
    /// <remarks>The means count as lying on the best series, since a noisy one's place says nothing of where it would move.</remarks>
    public double[] Gains()
    {
        LevelMean[] even = [.. means.Select((mean, back) => mean with { Size = best.Term(back) })];
        double now = Largest(even).Tail;
        return [.. even.Select((mean, back) =>
            unit * (now - Largest([.. even[..back], mean with { Error = mean.Error / Math.Sqrt(2) }, .. even[(back + 1)..]]).Tail))];
    }

    // Where two errors of opposite signs cancel, the means fall fast, change their sign once, and then rise again.
    private static bool HasTurned(Estimate[] last) =>
        last.Take(3).Select(level => Math.Abs(level.Value) > Doubt * level.StandardError ? Math.Sign(level.Value) : 0).ToArray()
            is [int third, _, int first] && first * third < 0;

    // Chi-squared's mean and one deviation, where two parameters are fitted.
    private static double UsualMisfit(int count) => OneError * (count - 2 + Math.Sqrt(2 * (count - 2)));

    private static double Least(LevelSeries[] fits) => fits.Min(fit => fit.Misfit);

    // Geometric series are the rule. Powers join them where the best is clear of the noise, and unusually slow or a worse fit.
    private LevelSeries[] Fits(LevelMean[] fitted)
    {
        LevelSeries[] geometric = LevelSeries.Geometric(fitted);
        LevelSeries usual = geometric.MinBy(fit => fit.Misfit);
        if (!usual.IsResolved || fitted.Length < LeastFitted) return geometric;
        LevelSeries[] powers = LevelSeries.Powers(fitted, levels);
        return usual.Ratio > Unusual || Least(powers) + OneError < usual.Misfit ? [.. geometric, .. powers] : geometric;
    }

    // The largest tail that the means allow, and its first term.
    private (double Tail, double Next) Largest(LevelMean[] fitted)
    {
        // Where no series suits the means, their errors grow until one does.
        LevelSeries[] fits = Fits(fitted);
        double least = Least(fits), allowed = Math.Max(1, least / Math.Max(1, fitted.Length - 2));
        double leastTail = hasTurned ? LevelSeries.Slowest / (1 - LevelSeries.Slowest) : 0;
        return fits.Where(fit => fit.Misfit - least <= allowed).Max(fit =>
        {
            // The last mean may be small where the error is about to change its sign, so the two before it also count.
            double own = fit.Last + fit.Error * Math.Sqrt(allowed - (fit.Misfit - least));
            double carried = fitted.Take(3).Select((mean, back) => (mean.Size - mean.Error) * Math.Pow(fit.Ratio, back)).Max();
            double last = Math.Max(own, carried);
            return (last * Math.Max(fit.Tail, leastTail), last * fit.Ratio);
        });
    }
}
