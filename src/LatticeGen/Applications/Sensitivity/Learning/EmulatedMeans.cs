namespace LatticeGen;

/// <summary>The means of <see cref="PickFreeze"/>'s components for an emulator, over a large set of pairs.</summary>
/// <remarks>All but the first are quadratic in the signals, so the sums of the signals' products serve every output.</remarks>
internal sealed class EmulatedMeans
{
    private readonly Emulator emulator;
    private readonly Factors factors;
    private readonly double[] sums;
    private readonly double[][] products;
    private readonly int pairs;

    /// <param name="emulator">The stand-in.</param>
    /// <param name="factors">In the measure's own variables.</param>
    /// <param name="source">Of twice the variables, with A and B taking turns.</param>
    /// <param name="set">One of its sets.</param>
    /// <param name="cancellation">Checked at each block.</param>
    public EmulatedMeans(Emulator emulator, Factors factors, SourcePoints source, PointSet set, CancellationToken cancellation)
    {
        (this.emulator, this.factors, sums, pairs) = (emulator, factors, new double[emulator.Signals], set.N);
        products = [.. Enumerable.Range(0, 1 + 2 * factors.Count).Select(_ => new double[sums.Length * sums.Length])];
        source.Visit(set, (ref Block block) => Add(Half(ref block, 0), Half(ref block, 1), block.Count, cancellation), cancellation);
    }

    public double[] Of(int output)
    {
        double[] loadings = emulator.Loadings[output];
        double[] squared = [.. loadings.SelectMany(first => loadings.Select(second => first * second))];
        return [Dense.Dot(loadings, sums) / pairs, .. products.Select(own => Dense.Dot(squared, own) / pairs)];
    }

    private static void AddProducts(double factor, double[][] left, double[][] right, double[] result)
    {
        for (int k = 0; k < result.Length; k++) result[k] += factor * Dense.Dot(left[k / left.Length], right[k % left.Length]);
    }

    private double[] Half(ref Block block, int which)
    {
        double[] points = new double[factors.Dimension * block.Count];
        for (int j = 0; j < factors.Dimension; j++) block[2 * j + which].CopyTo(points.AsSpan(j * block.Count));
        return points;
    }

    private void Add(double[] a, double[] b, int count, CancellationToken cancellation)
    {
        (double[][] atA, double[][] atB) = (emulator.At(a, count, cancellation), emulator.At(b, count, cancellation));
        for (int i = 0; i < sums.Length; i++) sums[i] += (Columns.Sum(atA[i]) + Columns.Sum(atB[i])) / 2;
        AddProducts(0.5, atA, atA, products[0]);
        AddProducts(0.5, atB, atB, products[0]);
        for (int g = 0; g < factors.Count; g++)
        {
            double[][] change = [.. emulator.AtMixed(a, b, factors.Groups[g], count, cancellation).Zip(atA, Emulator.Difference)];
            AddProducts(1, atB, change, products[1 + g]);
            AddProducts(0.5, change, change, products[1 + factors.Count + g]);
        }
    }
}
