namespace LatticeGen;

/// <summary>Weighted points that stand for a distribution.</summary>
/// <param name="Points">Coordinate by coordinate.</param>
/// <param name="Weights">They sum to 1.</param>
internal sealed record Cloud(double[] Points, double[] Weights)
{
    public int Count => Weights.Length;

    public int Dimension => Points.Length / Count;

    /// <summary>The number of equal points that would tell as much.</summary>
    public double Effective => Dense.EffectiveCount(Weights);

    public ReadOnlySpan<double> this[int coordinate] => Points.AsSpan(coordinate * Count, Count);

    public double[] Point(int index) => [.. Enumerable.Range(0, Dimension).Select(j => Points[j * Count + index])];

    public Cloud Keeping(int[] variables)
    {
        double[] kept = new double[variables.Length * Count];
        for (int k = 0; k < variables.Length; k++) this[variables[k]].CopyTo(kept.AsSpan(k * Count));
        return this with { Points = kept };
    }

    /// <summary>In the variables that some reflections turn into its own.</summary>
    public Cloud TurnedBack(double[][] reflections) => this with { Points = Reflections.TurnBack(reflections, Points, Count) };

    /// <summary>The mean under other weights, which sum to 1, and each coordinate less its mean, times the root of the weight.</summary>
    public (double[] Mean, double[][] Deviations) Centred(double[] weights)
    {
        double[] mean = new double[Dimension], roots = new double[Count];
        LaneLoop.Map(default(Root), weights, weights, roots);
        double[][] deviations = new double[Dimension][];
        for (int j = 0; j < mean.Length; j++)
        {
            mean[j] = Dense.Dot(weights, this[j]);
            Columns.Affine(-mean[j], 1, this[j], deviations[j] = GC.AllocateUninitializedArray<double>(Count));
            Columns.Multiply(deviations[j], roots, deviations[j]);
        }

        return (mean, deviations);
    }

    private readonly struct Root : ILaneFunction
    {
        [System.Runtime.CompilerServices.MethodImpl(Core.Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.Sqrt(x);
    }
}
