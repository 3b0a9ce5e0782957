namespace LatticeGen;

/// <summary>A few Householder reflections, which turn the first coordinates onto chosen directions in O(d) each.</summary>
internal sealed class Reflections(double[][] reflections) : BlockTransform
{
    private readonly double[] factors = Array.ConvertAll(reflections, v => -2 / Dense.Dot(v, v));

    /// <summary>The reflections whose product takes axis k to direction k or its opposite, for orthonormal directions.</summary>
    public static double[][] Onto(IEnumerable<double[]> directions)
    {
        var reflections = new List<double[]>();
        foreach (double[] direction in directions)
        {
            double[] v = TurnBack(reflections, direction);

            // Of the two signs this one leaves the other axes most as they are.
            int k = reflections.Count;
            v.AsSpan(0, k).Clear();
            v[k] += v[k] < 0 ? -1 : 1;
            reflections.Add(Array.ConvertAll(v, x => Math.Round(x, 6) + 0.0));
        }

        return [.. reflections];
    }

    /// <summary>What each direction adds to the earlier ones, as a unit vector, if that is a good part of it.</summary>
    public static IEnumerable<double[]> Orthonormal(IEnumerable<double[]> directions, double leastNew = 0.2)
    {
        var found = new List<double[]>();
        foreach (double[] rest in directions.Where(direction => Dense.Largest(direction) > 0).Select(Dense.Normalized))
        {
            foreach (double[] earlier in found) Columns.AddScaled(-Dense.Dot(earlier, rest), earlier, rest);
            if (!(Dense.Dot(rest, rest) > leastNew)) continue;
            found.Add(Dense.Normalized(rest));
            yield return found[^1];
        }
    }

    /// <summary>Where a rotation takes one vector.</summary>
    public static double[] Turn(double[][] reflections, double[] vector)
    {
        double[] turned = [.. vector];
        for (int k = reflections.Length - 1; k >= 0; k--) Reflect(reflections[k], turned);
        return turned;
    }

    /// <summary>What a rotation takes to some points, which are held coordinate by coordinate.</summary>
    public static double[] TurnBack(IReadOnlyList<double[]> reflections, double[] points, int count = 1)
    {
        if (reflections.Count == 0 && count > 1) return points;
        double[] turned = [.. points], along = new double[count];
        foreach (double[] v in reflections)
        {
            if (count == 1) Reflect(v, turned);
            else Reflect(v, -2 / Dense.Dot(v, v), turned, along);
        }

        return turned;
    }

    public override void Apply(ref Block block)
    {
        for (int k = reflections.Length - 1; k >= 0; k--) Reflect(reflections[k], factors[k], block.Points, block.Spare[..block.Count]);
    }

    private static void Reflect(double[] v, double factor, Span<double> points, Span<double> along)
    {
        BlockProduct.Row(0, v, points, along);
        for (int j = 0; j < v.Length; j++)
        {
            if (v[j] != 0) Columns.AddScaled(factor * v[j], along, points.Slice(j * along.Length, along.Length));
        }
    }

    private static void Reflect(double[] v, double[] x) => Columns.AddScaled(-2 * Dense.Dot(v, x) / Dense.Dot(v, v), v, x);
}
