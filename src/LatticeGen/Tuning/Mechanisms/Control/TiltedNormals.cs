using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Standard normal variables, reweighted by exp(push * S), where S is a sum of a quadratic in each. They are normal still.
/// </summary>
/// <param name="Means">Of each variable.</param>
/// <param name="Variances">The same.</param>
internal sealed record TiltedNormals(double[] Means, double[] Variances)
{
    private const int Halvings = 24;

    // Where S is bounded, no push reaches every distance. This one is in units of its standard deviation.
    private const double Hardest = 30;

    // The root of twice the Kullback-Leibler divergence, which for a mere shift is its length.
    private double Distance => Variances.All(variance => variance > 0)
        ? Math.Sqrt(Means.Zip(Variances, (mean, variance) => mean * mean + variance - 1 - Math.Log(variance)).Sum())
        : double.PositiveInfinity;

    /// <summary>Those at a distance from the standard ones, towards a large S or, if it is negative, a small one.</summary>
    /// <param name="parts">The terms of each variable, of degree 1 or 2, with a sum of squared coefficients of 1.</param>
    /// <param name="distance">In standard deviations.</param>
    public static TiltedNormals At(IEnumerable<IEnumerable<Term>> parts, double distance)
    {
        double[] Of(int degree) => [.. parts.Select(part => part.Sum(term => term.Factors[0].Degree == degree ? term.Coefficient : 0))];
        (double[] linear, double[] quadratic) = (Of(1), Of(2));
        double near = 0, far = Math.CopySign(Hardest, distance);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (near + far) / 2;
            (near, far) = Pushed(middle).Distance < Math.Abs(distance) ? (middle, far) : (near, middle);
        }

        return Pushed(near);

        // The basis has (z^2 - 1) / sqrt 2.
        TiltedNormals Pushed(double push)
        {
            double[] variances = Array.ConvertAll(quadratic, coefficient => 1 / (1 - Math.Sqrt(2) * push * coefficient));
            return new([.. linear.Zip(variances, (coefficient, variance) => push * coefficient * variance)], variances);
        }
    }

    /// <summary>The density at a point, over the standard one.</summary>
    public double Ratio(double[] z)
    {
        double exponent = 0;
        for (int j = 0; j < z.Length; j++)
            exponent += z[j] * z[j] - (z[j] - Means[j]) * (z[j] - Means[j]) / Variances[j] - Math.Log(Variances[j]);
        return Math.Exp(exponent / 2);
    }
}
