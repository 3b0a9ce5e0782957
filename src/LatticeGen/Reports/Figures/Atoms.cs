namespace LatticeGen.Reports;

/// <summary>A value that an output takes exactly, with a probability of its own.</summary>
internal readonly record struct Atom(double Value, Bracket Probability);

/// <summary>Finds the values that an output repeats. A histogram would smear them over a bin.</summary>
internal static class Atoms
{
    // More stems than this cannot be told apart.
    private const int MostValues = 80;

    // Every value of a small sample is a step of its distribution. An atom must stand for so many evaluations.
    private const int Repeats = 4;

    // Beside a histogram, a few atoms are set apart if they hold one of so many shares, and are that many times as large as the next.
    // Else they are part of a grid of values, which bins show better.
    private const int Shares = 40, MostBesideBins = 3, StandsOut = 3;

    // Far more than the rounding of a sum of weights, and far less than a stem that can be seen.
    private const double Nudge = 1e-9;

    /// <summary>All the values of an output that has only a few, in order. Else null.</summary>
    public static Atom[]? All(OutputDistribution output)
    {
        long most = Math.Clamp(output.Mean.Evaluations / Repeats, 1, MostValues);
        List<double> values = [output.Minimum];
        while (values[^1] < output.Maximum)
        {
            double level = output.Cdf(values[^1]).Value + Nudge;
            double next = level < 1 ? output.Quantile(level).Value : output.Maximum;
            if (values.Count == most || !(next > values[^1])) return null;
            values.Add(next);
        }

        return [.. values.Select(value => At(output, value))];
    }

    /// <summary>The few values that hold much of the probability, and any infinite ones, in order.</summary>
    public static Atom[] Large(OutputDistribution output)
    {
        IEnumerable<double> candidates = Enumerable.Range(0, Shares).Select(k => output.Quantile((k + 0.5) / Shares).Value);
        Atom[] found = [.. candidates.Where(double.IsFinite).Distinct().Select(value => At(output, value))];
        double next = found.Select(atom => atom.Probability.Value).OrderDescending().ElementAtOrDefault(MostBesideBins);
        double least = Math.Max(Math.Max(1.0 / Shares, (double)Repeats / output.Mean.Evaluations), StandsOut * next);
        IEnumerable<Atom> infinite = new[] { output.Minimum, output.Maximum }.Where(double.IsInfinity).Select(value => At(output, value));
        return [.. infinite.Concat(found.Where(IsLarge)).OrderBy(atom => atom.Value)];

        // One point with a large weight has an interval that reaches 0.
        bool IsLarge(Atom atom) => atom.Probability.Value >= least && atom.Probability.Lower > 0;
    }

    /// <summary>The quantile of what is left when some atoms are taken out.</summary>
    public static double QuantileWithout(OutputDistribution output, Atom[] atoms, double level)
    {
        level *= 1 - atoms.Sum(atom => atom.Probability.Value);
        foreach (Atom atom in atoms)
        {
            if (level > output.Cdf(atom.Value).Value - atom.Probability.Value) level += atom.Probability.Value;
        }

        return output.Quantile(Math.Clamp(level, double.Epsilon, Math.BitDecrement(1))).Value;
    }

    private static Atom At(OutputDistribution output, double value)
    {
        double before = Math.BitDecrement(value);
        return new(value, Bracket.OfProbability(before < value ? output.Histogram([before, value])[0].Probability : output.Cdf(value)));
    }
}
