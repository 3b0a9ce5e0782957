using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The orthonormal polynomials of a standard normal variable, or of a uniform one on [0, 1]. Both follow
/// b_(k+1) p_(k+1) = x p_k - b_k p_(k-1), where x is the variable less its mean.
/// </summary>
internal static class Basis
{
    private static readonly double UniformScale = 1 / Step(isNormal: false, 1);
    private static readonly (double Ahead, double Back)[] NormalRatios = Ratios(isNormal: true), UniformRatios = Ratios(isNormal: false);

    /// <summary>Writes p_1 to p_degree at each y, one after another.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(ReadOnlySpan<double> y, bool isNormal, int degree, Span<double> table, int stride)
    {
        double scale = isNormal ? 1 : UniformScale;
        Columns.Affine(-0.5 * (isNormal ? 0 : scale), scale, y, table);
        for (int k = 1; k < degree; k++)
        {
            Next(
                isNormal, k, table, k == 1 ? [] : table[((k - 2) * stride)..], table[((k - 1) * stride)..],
                table.Slice(k * stride, y.Length));
        }
    }

    /// <summary>p_(k+1) from p_1, p_(k-1) and p_k. The constant p_0 is left empty.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Next(
        bool isNormal, int k, ReadOnlySpan<double> first, ReadOnlySpan<double> before, ReadOnlySpan<double> last, Span<double> next)
    {
        (double ahead, double back) = (isNormal ? NormalRatios : UniformRatios)[k];
        if (Lanes.Use512) Next<Lanes512>(ahead, back, first, before, last, next);
        else Next<NativeLanes>(ahead, back, first, before, last, next);
    }

    /// <summary>The mean of a polynomial, exact but for rounding.</summary>
    public static double Mean(Polynomial polynomial, bool isNormal)
    {
        DoubleDouble mean = polynomial.Terms.Where(term => term.Factors.Length == 0).Sum(term => term.Coefficient);
        mean += Link.Mean(polynomial.Links);
        if (polynomial.Outer.Length == 0) return mean.Hi;

        // The parts of S in different variables are independent, so their moments combine by the binomial theorem.
        var moments = new DoubleDouble[polynomial.Outer.Length];
        moments[0] = 1;
        foreach (IGrouping<int, Term> part in polynomial.Inner.GroupBy(term => term.Factors[0].Variable))
        {
            DoubleDouble[] own = Moments([.. part], isNormal, moments.Length);
            for (int k = moments.Length - 1; k >= 1; k--)
            {
                double binomial = 1;
                for (int i = 1; i <= k; i++) moments[k] += own[i] * moments[k - i] * (binomial = binomial * (k - i + 1) / i);
            }
        }

        for (int k = 0; k < moments.Length; k++) mean += moments[k] * polynomial.Outer[k];
        return mean.Hi;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Next<T>(
        double ahead, double back, ReadOnlySpan<double> first, ReadOnlySpan<double> before, ReadOnlySpan<double> last, Span<double> next)
        where T : struct, ILaneMath<T>
    {
        T up = ahead, down = back;
        ref double a = ref Lanes.First(first, next.Length), b = ref Lanes.First(last, next.Length), to = ref next[0];
        ref double c = ref Lanes.First(before.IsEmpty ? last : before, next.Length);
        int i = 0;
        for (; i <= next.Length - up.Count; i += up.Count)
            (up * up.Load(ref a, i) * up.Load(ref b, i) - (before.IsEmpty ? down : down * up.Load(ref c, i))).Store(ref to, i);
        for (; i < next.Length; i++) next[i] = ahead * first[i] * last[i] - back * (before.IsEmpty ? 1 : before[i]);
    }

    private static (double, double)[] Ratios(bool isNormal) =>
    [
        .. Enumerable.Range(0, Polynomial.MaxDegree)
            .Select(k => (Step(isNormal, 1) / Step(isNormal, k + 1), Step(isNormal, k) / Step(isNormal, k + 1))),
    ];

    private static double Step(bool isNormal, int k) => isNormal ? Math.Sqrt(k) : k / (2 * Math.Sqrt(4.0 * k * k - 1));

    // E g^k for k below a count. A function is held as its coefficients in the basis, where multiplying by x is the
    // recurrence itself, and E g^(a+b) is the dot product of those of g^a and g^b.
    private static DoubleDouble[] Moments(Term[] terms, bool isNormal, int count)
    {
        int degree = terms.Max(term => term.Factors[0].Degree), size = degree * (count / 2) + 2;
        double[] steps = [.. Enumerable.Range(0, size + degree).Select(k => k == 0 ? 0 : Step(isNormal, k))];
        var powers = new List<double[]> { new double[size] };
        powers[0][0] = 1;
        while (powers.Count <= count / 2)
        {
            double[] product = new double[size], before = new double[size], last = powers[^1];
            for (int k = 1; k <= degree; k++)
            {
                double[] next = new double[size];
                for (int i = 0; i < size - 1; i++)
                    next[i] = ((i == 0 ? 0 : steps[i] * last[i - 1]) + steps[i + 1] * last[i + 1] - steps[k - 1] * before[i]) / steps[k];
                (before, last) = (last, next);
                Columns.AddScaled(terms.Where(term => term.Factors[0].Degree == k).Sum(term => term.Coefficient), last, product);
            }

            powers.Add(product);
        }

        return [.. Enumerable.Range(0, count).Select(k => (DoubleDouble)Dense.Dot(powers[k / 2], powers[k - k / 2]))];
    }
}
