namespace LatticeGen;

/// <summary>x_j = mean_j + deviation_j * Phi^-1(u_j).</summary>
internal sealed class IndependentGaussian : Measure
{
    private readonly double[] mean, deviations;

    public IndependentGaussian(ReadOnlySpan<double> mean, ReadOnlySpan<double> standardDeviations)
        : base(CheckDimension(mean.Length, nameof(mean)))
    {
        Require.Length(standardDeviations.Length, mean.Length, nameof(standardDeviations));
        Require.Finite(mean, nameof(mean));
        for (int j = 0; j < Dimension; j++)
        {
            if (standardDeviations[j] is not (>= 0 and <= 1e150))
            {
                throw Require.OutOfRange(
                    nameof(standardDeviations), $"standardDeviations[{j}] must lie in [0, 1e150], but is {standardDeviations[j]}.");
            }
        }

        (this.mean, deviations) = (mean.ToArray(), standardDeviations.ToArray());
        IsIdentity = Array.TrueForAll(this.mean, m => m == 0) && Array.TrueForAll(deviations, deviation => deviation == 1);
    }

    internal override bool TakesNormals => true;

    internal override bool IsIndependent => true;

    internal override bool IsIdentity { get; }

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        int count = weights.Length;
        for (int j = 0; j < Dimension; j++)
            Columns.Affine(mean[j], deviations[j], source.Slice(j * count, count), points.Slice(j * count, count));
    }

    internal override string Describe() => "independent Gaussian #" + Fingerprint.Of<double>([.. mean, .. deviations]);
}
