using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What a pilot saw at some points.</summary>
/// <param name="Values">For each watched component: the integrand, times the weight of its measure.</param>
/// <param name="Weights">The weights of the tuning's own stages.</param>
internal sealed record Sample(double[][] Values, double[] Weights)
{
    public int Count => Weights.Length;

    /// <summary>A column for each of the form's variables that were asked for.</summary>
    public double[][] Variables { get; init; } = [];

    /// <summary>What multiplies a control at each point.</summary>
    public double[] Factors { get; init; } = [];

    /// <summary>Where a fit takes only so many of the points, evenly spread.</summary>
    public int? FittedRows { get; init; }

    /// <summary>weight * (value - offset), less a control in the variables here.</summary>
    public double[] Residual(int component, double offset, Polynomial? control, bool isNormal)
    {
        double[] residual = new double[Count];
        Columns.Affine(-offset, 1, Values[component], residual);
        Columns.Weigh(residual, Weights);
        if (control is null) return residual;
        double[] fitted = new double[Count];
        new PolynomialEvaluator(control, isNormal).Evaluate(Variables, fitted);
        Columns.AddScaled(-1, Dense.Product(fitted, Factors), residual);
        return residual;
    }
}
