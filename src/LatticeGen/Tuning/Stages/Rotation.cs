namespace LatticeGen;

/// <summary>A few Householder reflections, which turn the first coordinates onto chosen directions in O(d) each.</summary>
internal sealed class Rotation(double[][] reflections) : BlockTransform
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

    /// <summary>Where a rotation takes one vector.</summary>
    public static double[] Turn(double[][] reflections, double[] vector)
    {
        double[] turned = [.. vector];
        for (int k = reflections.Length - 1; k >= 0; k--) Reflect(reflections[k], turned);
        return turned;
    }

    /// <summary>What a rotation takes to one vector.</summary>
    public static double[] TurnBack(IEnumerable<double[]> reflections, double[] vector)
    {
        double[] turned = [.. vector];
        foreach (double[] reflection in reflections) Reflect(reflection, turned);
        return turned;
    }

    public override void Apply(ref Block block)
    {
        Span<double> along = block.Spare[..block.Count];
        for (int k = reflections.Length - 1; k >= 0; k--)
        {
            double[] v = reflections[k];
            BlockProduct.Row(0, v, block.Points, along);
            for (int j = 0; j < v.Length; j++)
            {
                if (v[j] != 0) Columns.AddScaled(factors[k] * v[j], along, block[j]);
            }
        }
    }

    private static void Reflect(double[] v, double[] x) => Columns.AddScaled(-2 * Dense.Dot(v, x) / Dense.Dot(v, v), v, x);
}
