using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The integrand of a box's probability, over a bound on it. Each variable in turn is drawn from its interval, given those
/// before, and the value is the product of the intervals' probabilities and the tilts' weights.
/// </summary>
internal sealed class ConditionedIntegrand
{
    private const int Tile = BlockProduct.TileRows, Scratch = 7 + Tile;

    // A product is rescaled before the next factor could make it underflow.
    private const double Small = 1e-150;

    private readonly Bound[] pivots;
    private readonly Bound[][] dependents;
    private readonly double[][] heads;
    private readonly double[] offsets, slopes;
    private readonly StudentScale? student;
    private readonly double logOffset;

    public ConditionedIntegrand(StandardBox box, Conditioning conditioning, double[] shifts, StudentScale? student, double logBound)
    {
        pivots = [.. conditioning.Pivots.Select(BoundOf)];
        ILookup<int, Bound> byVariable = conditioning.Dependents.ToLookup(row => row.Earlier.Length, BoundOf);
        dependents = [.. pivots.Select((_, k) => byVariable[k].ToArray())];
        heads = [.. pivots.Select((pivot, k) => pivot.Slopes[..(k / Tile * Tile)])];
        (offsets, slopes) = (Array.ConvertAll(pivots, pivot => pivot.Offset), Array.ConvertAll(shifts[..^1], shift => -shift));
        (this.student, logOffset) = (student, -Dense.Dot(shifts, shifts) / 2 - logBound);

        // In terms of the unshifted variables z, variable k lies between offset + slopes . z + r lower and the same with upper.
        Bound BoundOf(Constraint row)
        {
            (int j, double[] earlier, double own) = row;
            double[] scaled = Array.ConvertAll(earlier, value => -value / own);
            (double lower, double upper) = own > 0 ? (box.Lower[j], box.Upper[j]) : (box.Upper[j], box.Lower[j]);
            return new(scaled, Dense.Dot(scaled, shifts) - shifts[earlier.Length], lower / own, upper / own, box.Width[j] / Math.Abs(own));
        }
    }

    /// <summary>The last variable is not drawn.</summary>
    public int Dimension => Math.Max(1, pivots.Length - 1 + First);

    private int First => student is null ? 0 : 1;

    [MethodImpl(Lanes.Hot)]
    public void Evaluate(PointBlock u, Span<double> values)
    {
        int count = u.Count;
        double[] rented = ArrayPool<double>.Shared.Rent((pivots.Length + Scratch) * count + Lanes.Widest);
        var work = new Work(Lanes.Align(rented), values);
        work.Product.Fill(1);
        work.Log.Clear();
        work.Scale.Fill(1);
        student?.Draw(u[0], work.Scale, work.Log);
        for (int k = 0; k < pivots.Length; k++)
        {
            int size = Math.Min(Tile, pivots.Length - k);
            if (k % Tile == 0) BlockProduct.Rows(offsets.AsSpan(k), heads.AsSpan(k, size), work.Normals, work.Sums[..(size * count)]);
            Span<double> sum = work.Sums.Slice(k % Tile * count, count);
            for (int j = heads[k].Length; j < k; j++) Columns.AddScaled(pivots[k].Slopes[j], work.Normal(j), sum);
            Draw(k, sum, k + 1 < pivots.Length ? u[First + k] : [], work);
            if (Columns.AnyOutside(work.Product, Small, 2)) Rescale(work);
        }

        BlockProduct.Row(logOffset, slopes, work.Normals, work.Upper);
        Columns.AddScaled(1, work.Upper, work.Log);
        VectorMath.MultiplyByExp(work.Log, values);
        ArrayPool<double>.Shared.Return(rented);
    }

    private static void Rescale(Work work)
    {
        for (int i = 0; i < work.Product.Length; i++)
        {
            if (work.Product[i] <= Small) (work.Product[i], work.Log[i]) = (work.Product[i] / Small, work.Log[i] + Math.Log(Small));
        }
    }

    private static void Ends(Bound bound, ReadOnlySpan<double> sum, ReadOnlySpan<double> scale, Span<double> lower, Span<double> upper)
    {
        LaneLoop.Map(new End(bound.Lower), sum, scale, lower);
        LaneLoop.Map(new End(bound.Upper), sum, scale, upper);
    }

    // For far or narrow intervals, point by point.
    private static void DrawCarefully(double width, ReadOnlySpan<double> u, Span<double> z, Work work)
    {
        for (int i = 0; i < z.Length; i++)
        {
            (double a, double b) = (work.Lower[i], work.Upper[i]);
            double length = double.IsNaN(width) ? b - a : width * work.Scale[i];
            work.Log[i] += Truncated.Of(a, b, length).LogProbability;
            if (!u.IsEmpty) z[i] = Truncated.Quantile(a, b, length, u[i]);
        }
    }

    // An interval that lies more above 0 than below is mirrored, since probabilities near 1 have no digits to spare.
    [MethodImpl(Lanes.Hot)]
    private static void DrawBetween(ReadOnlySpan<double> u, Span<double> z, Work work)
    {
        LaneLoop.Map(default(Side), work.Lower, work.Upper, work.Sign);
        LaneLoop.Update(default(Mirror), work.Lower, work.Upper);
        NormalCdf.Of(work.Lower, work.Lower);
        NormalCdf.Of(work.Upper, work.Upper);
        Columns.AddScaled(-1, work.Lower, work.Upper);
        Columns.Clamp(work.Upper, 0, 1);
        Columns.Multiply(work.Upper, work.Product, work.Product);
        if (u.IsEmpty) return;
        LaneLoop.Map(default(FromSide), u, work.Sign, z);
        Columns.Multiply(z, work.Upper, z);
        Columns.AddScaled(1, work.Lower, z);
        NormalQuantiles.Of(z, z, 1e-300);
        Columns.Multiply(z, work.Sign, z);
    }

    [MethodImpl(Lanes.Hot)]
    private void Draw(int k, ReadOnlySpan<double> sum, ReadOnlySpan<double> u, Work work)
    {
        Span<double> z = work.Normal(k);
        double width = pivots[k].Width;
        Ends(pivots[k], sum, work.Scale, work.Lower, work.Upper);
        foreach (Bound bound in dependents[k])
        {
            width = Math.Min(width, bound.Width);
            BlockProduct.Row(bound.Offset, bound.Slopes, work.Normals, z);
            Ends(bound, z, work.Scale, work.OtherLower, work.OtherUpper);
            LaneLoop.Map(default(Inner), work.OtherUpper, work.Upper, work.Upper);
            Columns.Max(1, work.OtherLower, work.Lower);
        }

        bool isAlone = dependents[k].Length == 0, hasLower = !isAlone || double.IsFinite(pivots[k].Lower);
        bool isHard = Columns.AnyOutside(work.Upper, Truncated.Far, double.PositiveInfinity)
            || (hasLower && (AnyAbove(work.Lower, -Truncated.Far) || Columns.AnyOutside(work.Scale, Truncated.Narrow / width, 1e300)));
        if (isHard)
        {
            DrawCarefully(isAlone ? width : double.NaN, u, z, work);
        }
        else if (hasLower)
        {
            DrawBetween(u, z, work);
        }
        else
        {
            NormalCdf.Of(work.Upper, work.Upper);
            Columns.Multiply(work.Upper, work.Product, work.Product);
            Columns.Multiply(u, work.Upper, z);
            NormalQuantiles.Of(z[..u.Length], z, 1e-300);
        }

        static bool AnyAbove(ReadOnlySpan<double> x, double most) => Columns.AnyOutside(x, double.NegativeInfinity, most);
    }

    private readonly record struct Bound(double[] Slopes, double Offset, double Lower, double Upper, double Width);

    /// <summary>Columns, each with a value for every point of the block.</summary>
    private readonly ref struct Work(Span<double> memory, Span<double> product)
    {
        private readonly Span<double> memory = memory;

        public Span<double> Product { get; } = product;

        public Span<double> Log => Column(0);

        public Span<double> Scale => Column(1);

        public Span<double> Lower => Column(2);

        public Span<double> Upper => Column(3);

        public Span<double> OtherLower => Column(4);

        public Span<double> OtherUpper => Column(5);

        public Span<double> Sign => Column(6);

        public Span<double> Sums => memory[(7 * Product.Length)..];

        public Span<double> Normals => memory[(Scratch * Product.Length)..];

        public Span<double> Normal(int k) => Column(Scratch + k);

        private Span<double> Column(int index) => memory.Slice(index * Product.Length, Product.Length);
    }

    // An infinite bound becomes a finite one that is never reached, so that sums of ends are numbers.
    private readonly struct End(double bound) : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => (x + bound * y).Min(1e200).Max(-1e200);
    }

    private readonly struct Inner : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => x.Min(y);
    }

    private readonly struct Side : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfLess(0, x + y, -1, 1);
    }

    private readonly struct FromSide : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfLess(y, 0, 1 - x, x);
    }

    private readonly struct Mirror : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T> => (x, weight) = (x.Min(-weight), weight.Min(-x));
    }
}
