using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>What a control variate leaves at some points: its size, and how few of them carry it.</summary>
/// <remarks>
/// A good model is wrong mostly in tails that no point has reached. A run that meets none of them looks more exact than it is,
/// but its own most extreme points already carry much of what is left.
/// </remarks>
/// <param name="Size">The root of the sum of squares.</param>
/// <param name="Concentration">The sum of fourth powers over the square of that sum: 1 for a single point, 3 / n for normal values.</param>
internal readonly record struct Leftover(double Size, double Concentration)
{
    // The root of the concentration is about the skewness of the mean. An interval is widened by so many times that, up to a limit.
    private const double PerSkewness = 3, MostWidening = 2.5;

    public static Leftover Of(double[] values) =>
        values.Length == 0 ? default : new(Dense.Deviation(values) * Math.Sqrt(values.Length), Dense.Concentration(values));

    /// <summary>Those that a job's result holds.</summary>
    public static Span<Leftover> In(Span<double> doubles) => MemoryMarshal.Cast<double, Leftover>(doubles);

    /// <summary>The factor on Student's interval, from the folds of a run.</summary>
    public static double Widening(Leftover[] folds)
    {
        double size = folds.Select(fold => fold.Size).Aggregate(double.Hypot);
        double concentration = folds.Sum(fold => fold.Concentration * Math.Pow(fold.Size / size, 4));
        return concentration > 0 ? Math.Min(1 + PerSkewness * Math.Sqrt(concentration), MostWidening) : 1;
    }
}
