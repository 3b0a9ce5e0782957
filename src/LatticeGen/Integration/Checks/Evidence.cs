using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One end of a point set's values, each divided by N: how far the most extreme stands out, and the gaps below it.</summary>
/// <param name="Excess">From the first to the eighth.</param>
/// <param name="Upper">From the second to the fourth.</param>
/// <param name="Lower">From the fourth to the eighth.</param>
internal readonly record struct Tail(double Excess, double Upper, double Lower);

/// <summary>A point set's mean, with both ends of its values.</summary>
internal readonly record struct SetRecord(double Mean, Tail High, Tail Low);

/// <summary>
/// Over all point sets: the sums of the mean magnitude and of its unresolved part, and the most that one point gave to a mean.
/// </summary>
internal readonly record struct Totals(double Magnitude, double Unresolved, double Largest);

/// <summary>
/// What the points of some sets showed besides their means. It merges in order, so it is the same on any threads or ranks.
/// </summary>
internal sealed class Evidence(int components)
{
    /// <summary>The first so many sets show the shape of all.</summary>
    public const int MostRecords = 64;

    private readonly List<SetRecord> records = [];

    /// <summary>The sets that were observed. Those in a checkpoint of version 1 were not.</summary>
    public int Sets { get; private set; }

    /// <summary>Their points.</summary>
    public double Points { get; private set; }

    /// <summary>Of each set's mean Jacobian.</summary>
    public List<double> Jacobians { get; } = [];

    public Totals[] Totals { get; private set; } = new Totals[components];

    public static Evidence FromDoubles(ReadOnlySpan<double> stored, int components)
    {
        var evidence = new Evidence(components);
        if (stored.IsEmpty) return evidence;
        (evidence.Sets, evidence.Points) = ((int)stored[0], stored[1]);
        ReadOnlySpan<double> jacobians = stored.Slice(3, (int)stored[2]), totals = stored.Slice(3 + jacobians.Length, 3 * components);
        evidence.Jacobians.AddRange(jacobians);
        evidence.Totals = MemoryMarshal.Cast<double, Totals>(totals).ToArray();
        evidence.records.AddRange(MemoryMarshal.Cast<double, SetRecord>(stored[(3 + jacobians.Length + totals.Length)..]));
        return evidence;
    }

    public double[] ToDoubles() =>
    [
        Sets, Points, Jacobians.Count, .. Jacobians,
        .. MemoryMarshal.Cast<Totals, double>(Totals.AsSpan()),
        .. MemoryMarshal.Cast<SetRecord, double>(CollectionsMarshal.AsSpan(records)),
    ];

    public SetRecord[] Records(int component)
    {
        var own = new SetRecord[records.Count / components];
        for (int set = 0; set < own.Length; set++) own[set] = records[set * components + component];
        return own;
    }

    /// <summary>Takes in a set, from the tallies of its parts.</summary>
    public void Add(Job job, Range parts, DoubleDouble[] means)
    {
        var layout = new Tally(components);
        (int first, int count) = parts.GetOffsetAndLength(job.Count);
        Span<double> TallyOf(int part) => job[first + part][(2 * components)..];
        double n = 0, jacobians = 0;
        for (int part = 0; part < count; part++)
        {
            if (TallyOf(part)[Tally.Observed] == 0) return;
            n += TallyOf(part)[Tally.Observed];
            jacobians += TallyOf(part)[Tally.Jacobians];
        }

        bool isRecorded = Jacobians.Count < MostRecords;
        if (isRecorded) Jacobians.Add(jacobians / n);
        (Sets, Points) = (Sets + 1, Points + n);

        // Parts take turns at four groups of lanes, so that the most extreme points seldom share a class.
        Span<double> highs = stackalloc double[4 * layout.Lanes], lows = stackalloc double[4 * layout.Lanes];
        for (int c = 0; c < components; c++)
        {
            highs.Fill(double.NegativeInfinity);
            lows.Fill(double.NegativeInfinity);
            double magnitude = 0, unresolved = 0;
            for (int part = 0; part < count; part++)
            {
                Span<double> tally = TallyOf(part), sums = layout.Sums(tally, c), extremes = layout.Extremes(tally, c);
                (magnitude, unresolved) = (magnitude + sums[Tally.Magnitudes], unresolved + sums[Tally.Unresolved]);
                Columns.Max(1, extremes[..layout.Lanes], highs[(part % 4 * layout.Lanes)..]);
                Columns.Max(-1, extremes[layout.Lanes..], lows[(part % 4 * layout.Lanes)..]);
            }

            highs.Sort();
            lows.Sort();
            Totals[c] = Merge(Totals[c], new(magnitude / n, unresolved / n, Math.Max(highs[^1], lows[^1]) / n));
            if (isRecorded && layout.Lanes > 1) records.Add(new(means[c].Hi, TailOf(highs, n), TailOf(lows, n)));
        }
    }

    /// <summary>Takes in later sets.</summary>
    public void Add(Evidence later)
    {
        int taken = Math.Min(later.Jacobians.Count, MostRecords - Jacobians.Count);
        Jacobians.AddRange(later.Jacobians.Take(taken));
        records.AddRange(later.records.Take(taken * components));
        for (int c = 0; c < components; c++) Totals[c] = Merge(Totals[c], later.Totals[c]);
        (Sets, Points) = (Sets + later.Sets, Points + later.Points);
    }

    /// <summary>Takes in as many points again for each set. The new halves then stand for the shape of the whole.</summary>
    public Evidence Doubled(Evidence halves)
    {
        for (int c = 0; c < components; c++)
        {
            (double magnitude, double unresolved, double largest) = Merge(Totals[c], halves.Totals[c]);
            halves.Totals[c] = new(magnitude / 2, unresolved / 2, largest / 2);
        }

        halves.Points += Points;
        return halves;
    }

    private static Totals Merge(Totals a, Totals b) =>
        new(a.Magnitude + b.Magnitude, a.Unresolved + b.Unresolved, Math.Max(a.Largest, b.Largest));

    private static Tail TailOf(ReadOnlySpan<double> rising, double n) => double.IsFinite(rising[^8])
        ? new((rising[^1] - rising[^8]) / n, (rising[^2] - rising[^4]) / n, (rising[^4] - rising[^8]) / n)
        : default;
}
