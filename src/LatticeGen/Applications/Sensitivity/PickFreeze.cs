using System.Buffers;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The integrand behind Sobol' indices, on two independent points A and B side by side.</summary>
/// <remarks>
/// With f less a centre, and C for A with a group's variables taken from B, its components are the mean of f, the mean of f^2,
/// each group's f(B) (f(C) - f(A)) (Saltelli), and each group's (f(C) - f(A))^2 / 2 (Jansen). The centre keeps a large
/// mean from multiplying the errors, and a unit keeps the squares in range. Where failed calls are skipped, a point with
/// any is left out whole. Two more components then tell whether it was, and how many of A and B failed.
/// </remarks>
internal sealed class PickFreeze
{
    private const int UsualLook = 32, LongestLook = 1 << 16;

    private readonly int d;
    private readonly Integrand model;
    private readonly int[][] groups;
    private readonly bool skips;

    /// <summary>Takes a first look at fixed points, and a longer one, within an allowance, while all values are the same.</summary>
    public PickFreeze(int d, Integrand model, int[][] groups, IntegrationOptions options, long allowance, CancellationToken cancellation)
    {
        (this.d, this.model, this.groups, skips) = (d, model, groups, options.OnFailure.Skips);
        Measure? measure = options.Measure;
        PointSet points = new MonteCarlo(d, (int)Math.Min(allowance, LongestLook)).Sample(seed: 0, index: int.MaxValue, cancellation);
        double[] unit = new double[d], point = measure is null ? unit : new double[d];
        (double first, double sum, int worked) = (0, 0, 0);
        for (; Calls < points.N && (Calls < UsualLook || IsConstant); Calls++)
        {
            cancellation.ThrowIfCancellationRequested();
            points.GetPoint(Calls, unit);
            measure?.Map(unit, point);
            double value = Call(point);
            if (double.IsNaN(value)) continue;
            first = worked++ == 0 ? value : first;
            (sum, Unit) = (sum + (value - first), Math.Max(Unit, Math.Abs(value - first)));
            Centre = first + sum / worked;
        }

        if (worked == 0) throw SkippedCalls.NoneWorked();
    }

    /// <summary>Those of the first look.</summary>
    public int Calls { get; }

    public double Centre { get; }

    public double Unit { get; }

    /// <summary>Whether the look saw no more than rounding.</summary>
    public bool IsConstant => Unit <= 8 * DoubleDouble.Roundoff * Math.Abs(Centre);

    public int Components => Means + (skips ? 2 : 0);

    private int Means => 2 + 2 * groups.Length;

    /// <summary>The mean and the variance in the unit, then the first-order indices, then the total ones.</summary>
    public Summary Summary()
    {
        IEnumerable<MeanFunction> indices = Enumerable.Range(2, Means - 2).Select(c => (MeanFunction)(means => means[c] / Variance(means)));
        var functions = new MeanFunctions([means => means[0], Variance, .. indices]);
        return skips ? new SkippedCalls(Means, functions) : functions;
    }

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
        if (!skips || !values.Contains(double.NaN)) return;
        values.Clear();
        (values[^2], values[^1]) = (1, (double.IsNaN(scaledA) ? 0.5 : 0) + (double.IsNaN(scaledB) ? 0.5 : 0));
    }

    private static double Variance(ReadOnlySpan<double> means) => means[1] - means[0] * means[0];

    // NaN for a call that is skipped.
    private double Call(ReadOnlySpan<double> x) => model(x) is var value && (skips || double.IsFinite(value))
        ? value
        : throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, value);
}
