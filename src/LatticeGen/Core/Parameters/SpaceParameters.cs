namespace LatticeGen.Core;

/// <summary>A weighted space as numbers. Exactly one of the decay and the list of weights is given.</summary>
internal sealed record SpaceParameters(Family Family, int Dimension, double Alpha, double? GammaDecay, ValueList<double>? Weights)
{
    /// <summary>Null for product weights.</summary>
    public OrderParameters? Orders { get; init; }

    public IEnumerable<Problem> Problems() => new[]
    {
        Checks.Dimension(Dimension),
        Checks.Alpha(Alpha),
        GammaDecay is double decay ? Checks.GammaDecay(decay) : Checks.Weights(Weights!, Dimension),
        Orders?.Check(),
    }.OfType<Problem>();

    public Ring RingOf(int modulus) => Family == Family.Walsh ? new PolynomialRing(modulus) : new IntegerRing(modulus);

    /// <summary>The weights gamma_j, with the same bits on every platform.</summary>
    public double[] ComputeWeights()
    {
        if (GammaDecay is not double decay) return [.. Weights!];

        // Any steeper decay gives the same zeros, or the same overflow. Only primes need a logarithm.
        decay = Math.Max(-2000, Math.Min(2000, decay));
        var powers = new DoubleDouble[Dimension + 1];
        double[] weights = new double[Dimension];
        powers[1] = weights[0] = 1;
        for (int j = 2; j <= Dimension; j++)
        {
            int least = Primes.LeastFactor(j);
            DoubleDouble power = least < j ? powers[least] * powers[j / least] : DoubleDouble.Exp(DoubleDouble.Log(j) * -decay);
            powers[j] = power.Hi < 1e-140 ? 0 : power;
            weights[j - 1] = power.Hi is >= 0 and <= double.MaxValue ? powers[j].Hi : double.MaxValue;
        }

        return weights;
    }
}
