using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One output at the points of a replication, or of several that count as one.</summary>
/// <param name="Values">NaN where a call was skipped.</param>
/// <param name="Weights">How much of the measure each stands for.</param>
internal sealed record Outcomes(double[] Values, double[] Weights)
{
    /// <summary>Set once it is thinned: the number of points that each value stands for. The values then rise.</summary>
    public double[]? Counts { get; init; }

    /// <summary>The largest weight of one of those points.</summary>
    public double Heaviest { get; init; } = Dense.Largest(Weights);

    public static Outcomes None { get; } = new([], []) { Counts = [] };

    /// <summary>The same distribution in at most so many values, with that of another added.</summary>
    /// <remarks>
    /// Neighbouring values form slices, which narrow to single points towards both ends. One value is drawn from each, and takes its
    /// whole weight. So every sum stays unbiased, atoms stay atoms, and the added error shows in the spread of the replications.
    /// </remarks>
    public Outcomes Merged(Outcomes other, int room, RandomStream random)
    {
        Outcomes both = Join(Rising(), other.Rising());
        return both.Values.Length <= room ? both : both.Thinned(room, random);
    }

    private static Outcomes Join(Outcomes a, Outcomes b)
    {
        int count = a.Values.Length + b.Values.Length;
        var both = new Outcomes(new double[count], new double[count])
        {
            Counts = new double[count],
            Heaviest = Math.Max(a.Heaviest, b.Heaviest),
        };
        for (int i = 0, j = 0, k = 0; k < count; k++)
        {
            bool takesFirst = j == b.Values.Length || (i < a.Values.Length && a.Values[i] <= b.Values[j]);
            (Outcomes from, int at) = takesFirst ? (a, i++) : (b, j++);
            (both.Values[k], both.Weights[k], both.Counts[k]) = (from.Values[at], from.Weights[at], from.Counts![at]);
        }

        return both;
    }

    private Outcomes Rising()
    {
        if (Counts is not null) return this;
        (double[] values, double[] weights, int count) = (new double[Values.Length], new double[Values.Length], 0);
        for (int i = 0; i < Values.Length; i++)
        {
            if (IsCounted(i)) (values[count], weights[count++]) = (Values[i], Weights[i]);
        }

        Array.Resize(ref values, count);
        Array.Resize(ref weights, count);
        Array.Sort(values, weights);
        return new(values, weights) { Counts = [.. Enumerable.Repeat(1.0, count)] };
    }

    public bool IsCounted(int point) => Weights[point] > 0 && !double.IsNaN(Values[point]);

    private Outcomes Thinned(int room, RandomStream random)
    {
        (List<double> values, List<double> weights, List<double> counts) = (new(room), new(room), new(room));
        (double all, double passed) = (Columns.Sum(Counts), 0);
        for (int slice = 1, end = 0; slice <= room; slice++)
        {
            double limit = slice == room ? all : all * Math.Pow(Math.Sin(Math.PI / 2 * slice / room), 2);
            (int first, double before, double weight) = (end, passed, 0);
            for (; end < Values.Length && passed + Counts![end] / 2 <= limit; end++)
                (passed, weight) = (passed + Counts[end], weight + Weights[end]);
            if (end == first) continue;
            int drawn = first;
            for (double left = weight * random.NextDouble(); drawn < end - 1 && (left -= Weights[drawn]) >= 0;) drawn++;
            values.Add(Values[drawn]);
            weights.Add(weight);
            counts.Add(passed - before);
        }

        return new([.. values], [.. weights]) { Counts = [.. counts], Heaviest = Heaviest };
    }
}
