using System.Buffers;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The integrand behind Sobol' indices, on two independent points A and B side by side.</summary>
/// <remarks>
/// With f less a centre, and C for A with a group's variables taken from B, its components are the mean of f, the mean of f^2,
/// each group's f(B) (f(C) - f(A)) (Saltelli), and each group's (f(C) - f(A))^2 / 2 (Jansen). The centre keeps a large
/// mean from multiplying the errors, and a unit keeps the squares in range.
/// </remarks>
internal sealed class PickFreeze
{
    private const int UsualLook = 32, LongestLook = 1 << 16;

    private readonly int d;
    private readonly Integrand model;
    private readonly int[][] groups;

    /// <summary>Takes a first look at fixed points, and a longer one, within an allowance, while all values are the same.</summary>
    public PickFreeze(int d, Integrand model, int[][] groups, Measure? measure, long allowance, CancellationToken cancellation)
    {
        (this.d, this.model, this.groups) = (d, model, groups);
        PointSet points = new MonteCarlo(d, (int)Math.Min(allowance, LongestLook)).Sample(seed: 0, index: int.MaxValue, cancellation);
        double[] unit = new double[d], point = measure is null ? unit : new double[d];
        double first = 0, sum = 0;
        for (; Calls < points.N && (Calls < UsualLook || IsConstant); Calls++)
        {
            cancellation.ThrowIfCancellationRequested();
            points.GetPoint(Calls, unit);
            measure?.Map(unit, point);
            double value = Call(point);
            first = Calls == 0 ? value : first;
            (sum, Unit) = (sum + (value - first), Math.Max(Unit, Math.Abs(value - first)));
            Centre = first + sum / (Calls + 1);
        }
    }

    /// <summary>Those of the first look.</summary>
    public int Calls { get; }

    public double Centre { get; }

    public double Unit { get; }

    /// <summary>Whether the look saw no more than rounding.</summary>
    public bool IsConstant => Unit <= 8 * DoubleDouble.Roundoff * Math.Abs(Centre);

    public int Components => 2 + 2 * groups.Length;

    /// <summary>The mean and the variance in the unit, then the first-order indices, then the total ones.</summary>
    public MeanFunction[] Functions() =>
    [
        means => means[0],
        Variance,
        .. Enumerable.Range(2, 2 * groups.Length).Select(c => (MeanFunction)(means => means[c] / Variance(means))),
    ];

    public void Evaluate(ReadOnlySpan<double> x, Span<double> values)
    {
        ReadOnlySpan<double> a = x[..d], b = x[d..];
        double atA = Call(a), scaledA = (atA - Centre) / Unit, scaledB = (Call(b) - Centre) / Unit;
        (values[0], values[1]) = ((scaledA + scaledB) / 2, (scaledA * scaledA + scaledB * scaledB) / 2);
        double[] mixed = ArrayPool<double>.Shared.Rent(d);
        a.CopyTo(mixed);
        for (int g = 0; g < groups.Length; g++)
        {
            foreach (int j in groups[g]) mixed[j] = b[j];
            double change = (Call(mixed.AsSpan(0, d)) - atA) / Unit;
            (values[2 + g], values[2 + groups.Length + g]) = (scaledB * change, change * change / 2);
            foreach (int j in groups[g]) mixed[j] = a[j];
        }

        ArrayPool<double>.Shared.Return(mixed);
    }

    private static double Variance(ReadOnlySpan<double> means) => means[1] - means[0] * means[0];

    private double Call(ReadOnlySpan<double> x) =>
        model(x) is var value && double.IsFinite(value) ? value : throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, value);
}
