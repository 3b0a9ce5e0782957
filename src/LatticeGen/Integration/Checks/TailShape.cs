namespace LatticeGen;

/// <summary>How heavy one end of the values is, and how much it decides the replications.</summary>
/// <param name="Index">Pickands's extreme-value index: below 0 for a bounded end, 0 for an exponential one, p for x^-p at 0.</param>
/// <param name="Sway">Kendall's tau between a replication and how far its most extreme point stands out.</param>
/// <param name="Grip">
/// The same for how far it stands out beyond what the gaps below it suggest. That is near 1 only where the rule has
/// integrated all but the last cell of a tail, which then is the whole error.
/// </param>
/// <remarks>
/// A run that misses the truth has met no extreme point, so its replications do not look skewed. These figures are
/// the same in such a run as in any other.
/// </remarks>
internal readonly record struct TailShape(double Index, double Sway, double Grip)
{
    // What the index shows for an exponential tail, where each point has a cell of its own: log2(ln(7/3) / ln(15/7)).
    private const double Offset = 0.153;

    // Lognormal and power tails reach these where Student's interval misses in 8% of runs or more. Bounded ends seldom do.
    private const double DecidingGrip = 0.55, DecidingSway = 0.67;

    /// <summary>0 for an end that is light or decides nothing, and more the heavier it is and the more it decides.</summary>
    public double Harm => Math.Clamp(Index + 0.2, 0, 1.5) * Math.Max(Sway, 0);

    /// <summary>Whether this end makes the error of so many replications.</summary>
    /// <remarks>
    /// A tail along one variable has a grip. One along a sum of variables has none, since its points lie as if at random. It shows
    /// in the sway alone, and the heavier it is, the less sway is needed. The sway must also be two deviations of Kendall's tau.
    /// </remarks>
    public bool Decides(int records) => Grip > DecidingGrip
        || (Sway + Math.Min(Index, 1) / 4 > DecidingSway && Sway > 2 * Math.Sqrt((4.0 * records + 10) / (9.0 * records * (records - 1))));

    /// <summary>The high end and the low end.</summary>
    public static TailShape[] Of(SetRecord[] records) => [Of(records, record => record.High, 1), Of(records, record => record.Low, -1)];

    private static TailShape Of(SetRecord[] records, Func<SetRecord, Tail> end, int sign)
    {
        Tail[] tails = Array.ConvertAll(records, record => end(record));
        double upper = tails.Sum(tail => Math.Sqrt(tail.Upper)), lower = tails.Sum(tail => Math.Sqrt(tail.Lower));
        if (records.Length < 4 || !(upper > 0 && lower > 0)) return new(-1, 0, 0);
        double usual = tails.Sum(tail => Math.Sqrt(tail.Excess)) / lower;
        return new(2 * Math.Log2(upper / lower) - Offset, Tau(tail => tail.Excess), Tau(tail => tail.Excess - usual * usual * tail.Lower));

        double Tau(Func<Tail, double> measure)
        {
            double[] values = Array.ConvertAll(tails, tail => measure(tail));
            int agreement = 0;
            for (int a = 0; a < values.Length; a++)
            {
                for (int b = 0; b < a; b++) agreement += records[a].Mean.CompareTo(records[b].Mean) * values[a].CompareTo(values[b]);
            }

            return sign * agreement / (values.Length * (values.Length - 1) / 2.0);
        }
    }
}
