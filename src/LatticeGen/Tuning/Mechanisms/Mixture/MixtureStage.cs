using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Takes each stratum of a point set to its component, and weighs all points by the whole mixture.</summary>
internal sealed class MixtureStage(MixturePart part, int points, int d) : BlockTransform
{
    // A point with a larger ratio stands for nothing that a double can add to a sum.
    private const double Vanishing = 1e270;

    // A centre shows a share only within about this factor. Beyond so many expected hits, the replications show their error.
    private const double Doubt = 10, ManyHits = 100;

    private readonly MixtureDensity density = new(part, points, d);

    public override bool HasWeights => true;

    public override int Roundings =>
        8 + 8 * part.Variables.Length + (int)(2 * part.Components.Max(component => Dense.Dot(component.Centre, component.Centre)));

    // A little of a peak is left to the components that cover the whole domain. If none of their n points hits it, that part is
    // missing from every replication alike. It is then less than 3 / n.
    public override double Unmet(double n)
    {
        MixtureComponent[] wide = [.. part.Components.Where(component => component.Centre.Length == 0)];
        var guards = new MixtureDensity(part with { Components = wide }, points, d);
        double share = wide.Sum(component => component.Share) / part.Components.Sum(component => component.Share);
        return part.Components.Except(wide).Select(component => share * AtCentre(guards, component) / AtCentre(density, component))
            .Select(left => left * n < ManyHits ? Math.Min(3 / n, Doubt * left) : 0).DefaultIfEmpty().Max();
    }

    public override void Apply(ref Block block)
    {
        for (int k = 0, first = -block.First; k < part.Components.Length; first += density.Sizes[k++])
        {
            (int from, int to) = (Math.Max(first, 0), Math.Min(first + density.Sizes[k], block.Count));
            if (from < to) Move(part.Components[k], ref block, from, to - from);
        }

        Span<double> ratios = block.Spare[..block.Count];
        density.Ratios(block.Points, ratios);
        LaneLoop.Map(default(Over), block.Weights, ratios, block.Weights);
    }

    private double AtCentre(MixtureDensity of, MixtureComponent component)
    {
        double[] point = new double[d], ratio = [0];
        foreach ((int j, double place) in part.Variables.Zip(component.Centre)) point[j] = place;
        of.Ratios(point, ratio);
        return ratio[0];
    }

    private void Move(MixtureComponent component, ref Block block, int from, int count)
    {
        int m = component.Centre.Length;
        Span<double> t = block.Spare[..(m * count)];
        for (int k = 0; k < m; k++)
        {
            Span<double> y = block[part.Variables[k]].Slice(from, count), own = t.Slice(k * count, count);
            LaneLoop.Map(default(LowerTail), y, y, own);
            NormalCdf.Of(own, own);
            LaneLoop.Map(default(Logit), own, y, own);
        }

        for (int j = 0; component.Spread != 1 && j < d; j++)
            Columns.Affine(0, component.Spread, block[j].Slice(from, count), block[j].Slice(from, count));
        Span<double> row = stackalloc double[m];
        for (int i = 0; i < m; i++)
        {
            for (int k = 0; k < m; k++) row[k] = component.Axes[k][i];
            BlockProduct.Row(component.Centre[i], row, t, block[part.Variables[i]].Slice(from, count));
        }
    }

    private readonly struct LowerTail : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfLess(x, 0, x, -x);
    }

    // From a normal variable y and the probability x of its nearer tail, the logistic variable of the same rank.
    private readonly struct Logit : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T>
        {
            T size = VectorMath.NegativeLog(x / (1 - x));
            return T.IfLess(y, 0, -size, size);
        }
    }

    private readonly struct Over : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfLess(y, Vanishing, x / y, 0);
    }
}
