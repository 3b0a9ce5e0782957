using System.Globalization;

namespace LatticeGen.Reports;

/// <summary>1, 2 or 5 times a power of ten. Its multiples are the doubles that their decimals read as, so 3 steps of 0.1 are 0.3.</summary>
internal readonly record struct RoundStep(int Digit, int Power)
{
    // With a finer step, as a share of the values or in itself, doubles could not tell its multiples apart.
    private const double Finest = 1e-15, Least = 1e-305;

    private static readonly int[] Digits = [1, 2, 5];

    public double Size => Times(1);

    /// <summary>The least that crosses a range in at most so many steps, which must be two or more.</summary>
    public static RoundStep Across(double low, double high, int steps)
    {
        double resolved = Math.Max(Finest * Math.Max(Math.Abs(low), Math.Abs(high)), Least);
        double size = Math.Max(high / steps - low / steps, resolved);
        int power = (int)Math.Floor(Math.Log10(size));
        IEnumerable<RoundStep> candidates = Digits.Select(digit => new RoundStep(digit, power));
        return candidates.FirstOrDefault(step => step.Size >= size, new(1, power + 1));
    }

    public double Times(long count)
    {
        double value = double.Parse(FormattableString.Invariant($"{count * Digit}e{Power}"), CultureInfo.InvariantCulture);
        return Math.Clamp(value, double.MinValue, double.MaxValue);
    }

    /// <summary>The counts of steps from the last multiple at or below a range to the first at or above it.</summary>
    public long[] Covering(double low, double high)
    {
        // A quotient may be rounded either way, so the walk starts from safely outside.
        (long first, long last) = ((long)Math.Floor(low / Size) - 1, (long)Math.Ceiling(high / Size) + 1);
        while (first < last && Times(first + 1) <= low) first++;
        while (last > first && Times(last - 1) >= high) last--;
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(k => first + k)];
    }
}
