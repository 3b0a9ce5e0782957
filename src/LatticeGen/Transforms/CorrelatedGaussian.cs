namespace LatticeGen;

/// <summary>x = mean + A Phi^-1(u), for a factor A of the covariance. A row of A may stop at its last nonzero.</summary>
internal sealed class CorrelatedGaussian : Measure
{
    private readonly double[] mean;
    private readonly double[][] factor;
    private readonly string covariance;

    public CorrelatedGaussian(ReadOnlySpan<double> mean, double[][] factor, string covarianceIdentity)
        : base(mean.Length)
    {
        Require.Finite(mean, nameof(mean));
        (this.mean, this.factor, covariance) = (mean.ToArray(), factor, covarianceIdentity);
    }

    internal override bool TakesNormals => true;

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights) =>
        BlockProduct.Rows(mean, factor, source, points[..(Dimension * weights.Length)]);

    internal override string Describe() => $"Gaussian, mean #{Fingerprint.Of<double>(mean)}, covariance #{covariance}";
}
