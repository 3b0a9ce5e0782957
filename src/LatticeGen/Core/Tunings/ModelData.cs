namespace LatticeGen.Core;

/// <summary>
/// From an output b of a network to a component: Scale sinh(Centre + Spread b), with the argument kept between Least and Most.
/// So one network can follow values of many sizes, lies flat on a plateau, and stays tame where it has seen nothing.
/// </summary>
internal sealed record ModelHead(double Scale, double Centre, double Spread, double Least, double Most)
{
    /// <summary>Its mean, as each of some independent lattice runs on the model gave it. Empty until the model is stored.</summary>
    public double[] Means { get; init; } = [];
}

/// <summary>A network that follows an integrand less its offsets, as a function of the measure's uniform or normal variables.</summary>
/// <param name="Widths">Of its input, its hidden layers and its output.</param>
/// <param name="Weights">For each layer, a row for each of its inputs.</param>
/// <param name="Heads">One for each component.</param>
internal sealed record ModelData(int[] Widths, double[][] Weights, ModelHead[] Heads)
{
    /// <summary>The limits of the format. Every width but the first is a multiple of the last of these.</summary>
    public const int MostVariables = 1000, MostHeads = 64, MostWidth = 128, MostLayers = 12, MeanRuns = 16, WidthStep = 8;

    /// <summary>The largest size of an argument of sinh, and of a weight.</summary>
    public const double MostArgument = 600, MostWeight = 1e12;

    /// <summary>The constant 1, each variable, and for uniform variables also their normal scores.</summary>
    public static int Inputs(int d, bool isNormal) => 1 + (isNormal ? d : 2 * d);

    public static int Padded(int width) => (width + WidthStep - 1) / WidthStep * WidthStep;
}
