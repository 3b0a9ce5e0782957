using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Evaluates a polynomial on points held by coordinate. Nothing is fused, so the bits do not depend on the machine.</summary>
internal sealed class PolynomialEvaluator
{
    // The points whose sums stay in registers together, and whose factors stay in the cache.
    private const int Group = 8 * Lanes.Widest;

    private readonly bool isNormal;
    private readonly double[] outer;
    private readonly (int Variable, int Degree, int Place)[] variables;
    private readonly Sum terms, inner;
    private readonly ChainEvaluator? chain;
    private readonly int size = Group;

    public PolynomialEvaluator(Polynomial polynomial, bool isNormal)
    {
        (this.isNormal, outer) = (isNormal, polynomial.Outer);
        chain = polynomial.Links.Length == 0 ? null : new(polynomial.Links, isNormal);
        var places = new Dictionary<int, (int Variable, int Degree, int Place)>();
        foreach (IGrouping<int, Factor> variable in polynomial.Terms.Concat(polynomial.Inner).SelectMany(term => term.Factors).GroupBy(
            factor => factor.Variable))
        {
            places[variable.Key] = (variable.Key, variable.Max(factor => factor.Degree), size);
            size += places[variable.Key].Degree * Group;
        }

        variables = [.. places.Values];
        (terms, inner) = (Compile(polynomial.Terms), Compile(polynomial.Inner));

        // Terms that differ only in their first factor share the product of the others. A constant's is a row of ones.
        Sum Compile(Term[] all)
        {
            int[] Places(Term term) =>
                term.Factors.Length == 0 ? [0] : [.. term.Factors.Select(f => places[f.Variable].Place + (f.Degree - 1) * Group)];
            var families =
                all.Select(term => (term.Coefficient, Places: Places(term))).GroupBy(term => string.Join(' ', term.Places[1..])).ToArray();
            var program = new List<int>();
            foreach (var family in families)
            {
                program.AddRange(
                    [family.Count(), .. family.Select(term => term.Places[0]), family.First().Places.Length - 1,
                        .. family.First().Places[1..]]);
            }

            return new([.. families.SelectMany(family => family.Select(term => term.Coefficient))], [.. program]);
        }
    }

    /// <summary>Variable j of point i is points[j * count + i], where the count is the length of the result.</summary>
    public void Evaluate(ReadOnlySpan<double> points, Span<double> result) => Evaluate(points, null, result);

    /// <summary>Variable j of point i is columns[j][i].</summary>
    public void Evaluate(double[][] columns, Span<double> result) => Evaluate([], columns, result);

    [MethodImpl(Lanes.Hot)]
    private void Evaluate(ReadOnlySpan<double> points, double[][]? columns, Span<double> result)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(size + 2 * Group + Lanes.Widest);
        Span<double> table = Lanes.Align(rented), sums = table.Slice(size, 2 * Group);
        if (result.Length < Group) table[..size].Clear();
        table[..Group].Fill(1);
        for (int first = 0; first < result.Length; first += Group)
        {
            int count = Math.Min(Group, result.Length - first);
            foreach ((int variable, int degree, int place) in variables)
            {
                ReadOnlySpan<double> column = columns is null ? points[(variable * result.Length)..] : columns[variable];
                Basis.Fill(column.Slice(first, count), isNormal, degree, table[place..], Group);
            }

            if (Lanes.Use512) Combine<Lanes512>(ref table[0], ref sums[0], count);
            else Combine<NativeLanes>(ref table[0], ref sums[0], count);
            sums[..count].CopyTo(result[first..]);
        }

        ArrayPool<double>.Shared.Return(rented);
        chain?.AddTo(points, columns, result);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Add<T>(Sum sum, ref double table, ref double result, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        nint width = lanes.Count;
        (double[] coefficients, int[] program) = sum;
        for (nint i = 0; i < count; i += 4 * width)
        {
            T s0 = lanes.Splat(0), s1 = s0, s2 = s0, s3 = s0;
            for (int step = 0, term = 0; step < program.Length;)
            {
                T p0 = lanes.Splat(0), p1 = p0, p2 = p0, p3 = p0;
                for (int members = program[step++]; members > 0; members--)
                {
                    ref double factor = ref Unsafe.Add(ref table, program[step++] + i);
                    T coefficient = lanes.Splat(coefficients[term++]);
                    p0 = p0.Add(coefficient.Mul(lanes.Load(ref factor, 0)));
                    p1 = p1.Add(coefficient.Mul(lanes.Load(ref factor, width)));
                    p2 = p2.Add(coefficient.Mul(lanes.Load(ref factor, 2 * width)));
                    p3 = p3.Add(coefficient.Mul(lanes.Load(ref factor, 3 * width)));
                }

                for (int factors = program[step++]; factors > 0; factors--)
                {
                    ref double factor = ref Unsafe.Add(ref table, program[step++] + i);
                    p0 = p0.Mul(lanes.Load(ref factor, 0));
                    p1 = p1.Mul(lanes.Load(ref factor, width));
                    p2 = p2.Mul(lanes.Load(ref factor, 2 * width));
                    p3 = p3.Mul(lanes.Load(ref factor, 3 * width));
                }

                s0 = s0.Add(p0);
                s1 = s1.Add(p1);
                s2 = s2.Add(p2);
                s3 = s3.Add(p3);
            }

            Lanes.StorePair(s0, s1, ref result, i, width);
            Lanes.StorePair(s2, s3, ref result, i + 2 * width, width);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Combine<T>(ref double table, ref double sums, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default;
        Add<T>(terms, ref table, ref sums, count);
        if (outer.Length == 0) return;
        Add<T>(inner, ref table, ref Unsafe.Add(ref sums, Group), count);
        for (nint i = 0; i < count; i += lanes.Count)
        {
            T s = lanes.Load(ref sums, Group + i), value = lanes.Splat(0);
            for (int k = outer.Length - 1; k >= 0; k--) value = value.Mul(s).Add(lanes.Splat(outer[k]));
            value.Add(lanes.Load(ref sums, i)).Store(ref sums, i);
        }
    }

    /// <summary>
    /// The program holds, for each family, a list of its first factors and one of the shared ones: a count, then places in the table.
    /// </summary>
    private sealed record Sum(double[] Coefficients, int[] Program);
}
