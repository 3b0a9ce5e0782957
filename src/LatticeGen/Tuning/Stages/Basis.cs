using System.Numerics;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The orthonormal polynomials of a standard normal variable, or of a uniform one on [0, 1]. Both follow
/// b_(k+1) p_(k+1) = x p_k - b_k p_(k-1), where x is the variable less its mean.
/// </summary>
internal static class Basis
{
    /// <summary>Writes p_1 to p_degree at each y, one after another.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(ReadOnlySpan<double> y, bool isNormal, int degree, Span<double> table, int stride)
    {
        Columns.Affine(-Centre(isNormal) / Step(isNormal, 1), 1 / Step(isNormal, 1), y, table);
        ReadOnlySpan<double> first = table[..y.Length];
        for (int k = 1; k < degree; k++)
        {
            double ahead = Step(isNormal, 1) / Step(isNormal, k + 1), back = Step(isNormal, k) / Step(isNormal, k + 1);
            ReadOnlySpan<double> last = table[((k - 1) * stride)..], before = k == 1 ? [] : table[((k - 2) * stride)..];
            Span<double> next = table.Slice(k * stride, y.Length);
            int i = 0;
            for (; i <= next.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                Vector<double> earlier = k == 1 ? Vector<double>.One : new(before[i..]);
                (ahead * new Vector<double>(first[i..]) * new Vector<double>(last[i..]) - back * earlier).CopyTo(next[i..]);
            }

            for (; i < next.Length; i++) next[i] = ahead * first[i] * last[i] - back * (k == 1 ? 1 : before[i]);
        }
    }

    /// <summary>The mean of a polynomial, exact but for rounding.</summary>
    public static double Mean(Polynomial polynomial, bool isNormal)
    {
        DoubleDouble mean = polynomial.Terms.Where(term => term.Factors.Length == 0).Sum(term => term.Coefficient);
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

    private static double Centre(bool isNormal) => isNormal ? 0 : 0.5;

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
