namespace LatticeGen;

/// <summary>The probability that an output is above <see cref="Lower"/>, and at most <see cref="Upper"/>.</summary>
public sealed record HistogramBin
{
    internal HistogramBin(double lower, double upper, Estimate probability) => (Lower, Upper, Probability) = (lower, upper, probability);

    /// <summary>The bin's lower edge, which is not part of it.</summary>
    public double Lower { get; }

    /// <summary>The bin's upper edge, which is part of it.</summary>
    public double Upper { get; }

    /// <summary>Divide it by the bin's width for a density.</summary>
    public Estimate Probability { get; }
}
