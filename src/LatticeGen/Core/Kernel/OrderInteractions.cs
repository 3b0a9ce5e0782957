namespace LatticeGen.Core;

/// <summary>
/// Product and order-dependent weights. Row l - 1 of the state is p_l = s_l e_l, where e_l is the elementary symmetric
/// polynomial of order l in the gamma_j^2 w_j, and a point's term is sum_l (Gamma_l^2 / s_l) p_l.
/// </summary>
/// <remarks>
/// Each s_l is the power of two that makes p_l about <see cref="Unit"/> at the origin. So nothing overflows even for
/// Gamma_l = l!, the scaling is exact, and a Gamma of 0 is no special case.
/// </remarks>
internal sealed class OrderInteractions : Interactions
{
    /// <summary>Lighter dimensions count as weightless, which keeps the ratios s_l / s_(l-1) in range.</summary>
    public static readonly double LeastSquaredWeight = DoubleDouble.PowerOfTwo(-500);

    // High enough that what underflows while only a few dimensions are in cannot matter once all are.
    private const int UnitExponent = 200;

    private static readonly double Unit = DoubleDouble.PowerOfTwo(UnitExponent);

    private readonly double[] ratios;            // [l - 1] = s_l / s_(l-1)
    private readonly DoubleDouble[] termFactors; // [l - 1] = Gamma_l^2 / s_l
    private readonly DoubleDouble[] slopeFactors; // [l - 1] = Gamma_(l+1)^2 / s_l
    private readonly double dropped;             // what the orders left out add at the origin

    /// <param name="orders">The Gamma_l.</param>
    /// <param name="atOrigin">gamma_j^2 w(0), largest first.</param>
    public OrderInteractions(OrderParameters orders, double[] atOrigin)
    {
        double[] growth = Growth(atOrigin, Math.Min(orders.HighestOrder, atOrigin.Length));
        ratios = new double[growth.Length];
        var factors = new DoubleDouble[growth.Length];
        double[] terms = new double[growth.Length];
        Scaled factorial = Scaled.Of(1), symmetric = Scaled.Of(1);
        for (int l = 1; l <= growth.Length; l++)
        {
            if (orders.FactorialPower != 0) factorial *= Scaled.Of(DoubleDouble.Exp(DoubleDouble.Log(l) * orders.FactorialPower));
            Scaled gamma = factorial * Scaled.Of(orders.Listed?[l - 1] ?? 1), next = symmetric * Scaled.Of(growth[l - 1]);
            ratios[l - 1] = Scaled.Of(1).Times2To(symmetric.Exponent - next.Exponent).Hi;
            symmetric = next;
            factors[l - 1] = (gamma * gamma).Times2To(symmetric.Exponent - UnitExponent);
            terms[l - 1] = factors[l - 1].Hi * Unit * symmetric.Mantissa.Hi;
            if (l == 1) FirstOrder = (gamma * gamma).Times2To(0).Hi;
            if (l == 2) SecondOrder = Math.Min((gamma * gamma).Times2To(0).Hi, Limits.MaxPeak);
        }

        double peak = terms.Sum(), negligible = peak * DoubleDouble.PowerOfTwo(-125);
        Rows = 1 + Array.FindLastIndex(terms, term => term > negligible);
        if (Rows < 2) SecondOrder = 0;
        dropped = terms.Skip(Rows).Sum();
        termFactors = [.. factors.Take(Rows)];
        slopeFactors = [.. termFactors.Select((factor, row) => factor * ratios[row]).Skip(1)];
        Overflows =
            !(peak <= Limits.MaxPeak && slopeFactors.Sum(factor => factor.Hi) * Unit <= Limits.MaxPeak && FirstOrder <= Limits.MaxPeak);
    }

    /// <summary>The highest order that can move a double-double. Zero where no subset has any weight.</summary>
    public override int Rows { get; }

    public override double FirstOrder { get; }

    public override double SecondOrder { get; }

    public bool Overflows { get; }

    /// <remarks>
    /// All terms are positive at the origin, and bound those elsewhere. A product of order l passes through at most
    /// d + L additions and 3 l + 2 roundings of its factors, and takes l kernel values.
    /// </remarks>
    public override StageBounds Bounds(double[] weights, DoubleDouble kernelAtZero)
    {
        const double U = DoubleDouble.Roundoff;
        var p = new DoubleDouble[Rows + 1];
        p[0] = Unit;
        for (int j = 0; j < weights.Length; j++)
        {
            for (int l = Math.Min(j + 1, Rows); l >= 1; l--) p[l] += kernelAtZero * (weights[j] * ratios[l - 1]) * p[l - 1];
        }

        DoubleDouble sum = 0;
        for (int l = 1; l <= Rows; l++) sum += termFactors[l - 1] * p[l];
        double roundings = weights.Length + 4 * Rows + 20;
        double precisely = sum.Hi * (8 * U * U * roundings + Kernel.RelativeError * Rows) + dropped;
        return new(sum, sum.Hi * U * roundings + precisely, precisely);
    }

    public override double SumInDoubles(
        double[] table, ReadOnlySpan<int> offsets, double[] weights, int count, CancellationToken cancellation) =>
            OrderLoops.Sum(table, offsets, weights, new(Unit, ratios, termFactors), count, cancellation);

    public override void Fold(ReadOnlySpan<double> wHi, ReadOnlySpan<double> wLo, double weight, int folded, Span<double> state, int count)
    {
        int stride = state.Length / (2 * Rows);
        for (int row = Math.Min(folded, Rows - 1); row >= 0; row--)
        {
            Span<double> target = state.Slice(2 * row * stride, 2 * stride);
            double factor = weight * ratios[row];
            if (row == 0) OrderLoops.AddScaled(Unit * factor, wHi, wLo, target, target.Slice(stride), count);
            else OrderLoops.AddProduct(factor, wHi, wLo, state.Slice(2 * (row - 1) * stride, 2 * stride), target, count);
        }
    }

    public override void Terms(ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count) =>
        Combine(termFactors, state, hi, lo, count);

    public override void Slopes(ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count) =>
        Combine(slopeFactors, state, hi, lo, count);

    // e_l / e_(l-1) for each order. Unlike the e_l themselves, these stay in range.
    private static double[] Growth(double[] values, int orders)
    {
        double[] growth = new double[orders];
        for (int j = 0; j < values.Length && orders > 0; j++)
        {
            double t = values[j];
            for (int l = Math.Min(j, orders - 1); l >= 1; l--) growth[l] = (growth[l] + t) * (growth[l - 1] / (growth[l - 1] + t));
            growth[0] += t;
        }

        return growth;
    }

    private void Combine(DoubleDouble[] factors, ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count)
    {
        int stride = state.Length / (2 * Rows);
        hi.Slice(0, Lanes.RoundUp(count)).Clear();
        lo.Slice(0, Lanes.RoundUp(count)).Clear();
        for (int row = factors.Length - 1; row >= 0; row--)
            OrderLoops.AddScaled(factors[row], state.Slice(2 * row * stride), state.Slice((2 * row + 1) * stride), hi, lo, count);
    }
}
