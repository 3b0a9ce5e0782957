namespace LatticeGen.Reports;

/// <summary>Chooses the range of an output that is drawn, its scale, and the edges of its bins.</summary>
internal static class Window
{
    // So much of each tail is left out as a rule. A long tail is cut so many spreads beyond its quartile, but loses at most that much.
    private const double Tail = 0.001, Fence = 6, MostCut = 0.025;

    // A positive output gets a logarithmic scale if it spans this ratio, and reaches that many times as far above its median as below.
    private const double LeastRatio = 30, Lopsided = 25;

    // The least and the greatest value, or an atom, is taken in where that adds at most this share to the range.
    private const double NearEnd = 0.15, NearAtom = 1;

    // Room beside the outermost stems, as a share of the range.
    private const double Padding = 0.08;

    // An empty range may hold about four of the heaviest points. Mild weights make those three times as heavy as the usual one.
    private const double UnseenPoints = 4 * 3;

    private const int LeastBins = 6, MostBins = 50;

    /// <summary>For an output that has only these values, which are finite and in order.</summary>
    public static Scale Around(double[] values)
    {
        (double low, double high) = values.Length > 0 ? (values[0], values[^1]) : (0, 0);
        if (low < high && IsLogarithmic(low, values[(values.Length - 1) / 2], high))
        {
            double factor = Math.Exp(Padding * (Math.Log(high) - Math.Log(low)));
            return new LogScale(Math.Max(low / factor, double.Epsilon), Math.Min(high * factor, double.MaxValue));
        }

        double room = low < high ? Padding * high - Padding * low : low == 0 ? 1 : Math.Abs(low) / 2;
        room = Math.Max(room, RoundStep.Across(low, high, MostBins).Size);
        return new LinearScale(Math.Max(low - room, double.MinValue), Math.Min(high + room, double.MaxValue), values.All(double.IsInteger));
    }

    /// <summary>Bins that look equally wide, over nearly all that the atoms leave.</summary>
    public static (Scale Scale, double[] Edges) Binned(OutputDistribution output, Atom[] atoms)
    {
        double Quantile(double level) => Math.Clamp(Atoms.QuantileWithout(output, atoms, level), double.MinValue, double.MaxValue);

        // The count that suits independent points grows as the cube root. Rounding the width then takes some away.
        int bins = (int)Math.Clamp(3 * Math.Cbrt(Points(output)), LeastBins, MostBins);
        (double low, double high) = (Quantile(Tail), Quantile(1 - Tail));
        if (IsLogarithmic(low, Quantile(0.5), high) && atoms.All(atom => atom.Value > 0))
        {
            var logarithmic = new LogScale(Math.Max(Math.BitDecrement(low), double.Epsilon), high);
            return (logarithmic, [.. Enumerable.Range(0, bins + 1).Select(k => logarithmic.ValueAt((double)k / bins)).Distinct()]);
        }

        (double first, double third) = (Quantile(0.25), Quantile(0.75));
        low = Math.Min(Math.Max(low, first - Fence * (third - first)), Quantile(MostCut));
        high = Math.Max(Math.Min(high, third + Fence * (third - first)), Quantile(1 - MostCut));
        (low, high) = Widened(low, high, [output.Minimum, output.Maximum], NearEnd);
        (low, high) = Widened(low, high, atoms.Select(atom => atom.Value), NearAtom);

        // A bin does not hold its lower edge.
        RoundStep step = RoundStep.Across(low, high, bins);
        double[] edges = [.. step.Covering(Math.Max(Math.BitDecrement(low), double.MinValue), high).Select(step.Times).Distinct()];
        return (new LinearScale(edges[0], edges[^1]), edges);
    }

    // A run that aims at a tail leaves few and heavy points elsewhere. That shows in the bound on a range that holds no point.
    private static double Points(OutputDistribution output)
    {
        double unseen = double.IsFinite(output.Maximum) ? 1 - output.Cdf(output.Maximum).Interval.Lower : 0;
        return Math.Min(output.Mean.Evaluations, UnseenPoints / unseen);
    }

    private static bool IsLogarithmic(double low, double median, double high) =>
        low > 0 && high / low >= LeastRatio && (high - median) / Lopsided > median - low;

    private static (double, double) Widened(double low, double high, IEnumerable<double> values, double share)
    {
        double reach = share * high - share * low;
        double[] near = [low, high, .. values.Where(value => double.IsFinite(value) && value >= low - reach && value <= high + reach)];
        return (near.Min(), near.Max());
    }
}
