using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>How one size of a sequence judges a component: by Offset + Factor * C, where C sums the correlations of its points.</summary>
internal readonly record struct SizeCriterion(DoubleDouble Offset, double Factor);

/// <summary>
/// Scores the components 5^k of a base-2 sequence: the worst of the sizes' criteria plus their mean. The worst alone
/// would leave every other size to chance.
/// </summary>
/// <remarks>
/// Level m holds the odd multiples of 2^-m, which are the points +-5^i / 2^m. The rule of 2^m points is the origin and
/// the levels 1 to m, so its C[k] is the sum of their correlations, each at k modulo its period.
/// </remarks>
internal sealed class SequenceScores(Orbit[] levels) : IScores
{
    private readonly double[] rough = new double[levels[levels.Length - 1].Period];
    private readonly DoubleDouble[] sums = new DoubleDouble[levels[levels.Length - 1].Period];
    private readonly Tally[] tallies = new Tally[Math.Max(1, levels[levels.Length - 1].Period / 2)];

    /// <summary>The number of levels in use.</summary>
    public int Degree { get; set; }

    /// <summary>One for each of the last sizes up to 2^<see cref="Degree"/>. The largest offset is 0.</summary>
    public SizeCriterion[] Sizes { get; set; } = [];

    /// <summary>A bound on what the correlations add to a score.</summary>
    public double Size => 4 * Sizes.Max(size => size.Factor) * levels.Take(Degree).Sum(level => level.Size);

    public double Tolerance => ComponentSearch.ToleranceFor(Size);

    private int Count => levels[Degree - 1].Period;

    /// <summary>The points of a level that share each kernel value.</summary>
    public static int Multiplicity(int level) => level == 0 ? 1 : 2;

    public (ArraySegment<double> Values, double Error) Roughly()
    {
        for (int level = 0; level < Degree; level++)
        {
            levels[level].Correlate(rough);
            for (int k = 0; k < levels[level].Period; k++) sums[k] = rough[k];
            TakeIn(level);
        }

        for (int k = 0; k < Count; k++) rough[k] = sums[k].Hi;
        return (new(rough, 0, Count), DoubleCorrelator.RelativeError(Count) * Size);
    }

    public (ArraySegment<DoubleDouble> Values, double Error) Precisely()
    {
        for (int level = 0; level < Degree; level++)
        {
            levels[level].Correlate(sums);
            TakeIn(level);
        }

        return (new(sums, 0, Count), PreciseCorrelator.RelativeError(Count) * Size);
    }

    public DoubleDouble Exactly(int index)
    {
        Tally tally = default;
        for (int level = 0; level < Degree; level++) tally = Next(tally, level, levels[level].Sum(index % levels[level].Period));
        return Score(tally);
    }

    // Downwards, so that each tally of the level before is read before it is replaced. The last level leaves the scores.
    [MethodImpl(Lanes.Hot)]
    private void TakeIn(int level)
    {
        int mask = level == 0 ? 0 : levels[level - 1].Period - 1;
        if (level == 0) tallies[0] = default;
        for (int k = levels[level].Period - 1; k >= 0; k--)
        {
            Tally tally = Next(tallies[k & mask], level, sums[k]);
            if (level < Degree - 1) tallies[k] = tally;
            else sums[k] = Score(tally);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Tally Next(Tally before, int level, DoubleDouble correlation)
    {
        DoubleDouble sum = before.Sum + new DoubleDouble(Multiplicity(level) * correlation.Hi, Multiplicity(level) * correlation.Lo);
        int size = level - (Degree - Sizes.Length);
        if (size < 0 || Sizes.Length == 1) return new(sum, default, default);
        DoubleDouble change = sum * Sizes[size].Factor, criterion = Sizes[size].Offset + change;
        bool worse = size == 0 || (criterion - before.Worst).Hi > 0;
        return new(sum, worse ? criterion : before.Worst, before.Total + change);
    }

    [MethodImpl(Lanes.Inline)]
    private DoubleDouble Score(Tally tally) => Sizes.Length == 1 ? tally.Sum : tally.Worst + tally.Total * (1.0 / Sizes.Length);

    private readonly record struct Tally(DoubleDouble Sum, DoubleDouble Worst, DoubleDouble Total);
}
