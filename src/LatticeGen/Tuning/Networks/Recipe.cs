using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The size of a network and of its training. Narrow and deep did best on the practice set, for the same work.</summary>
/// <param name="Widths">Of the padded input, the hidden layers and the output.</param>
/// <param name="BatchSize">The examples of a step.</param>
/// <param name="Steps">The most that are taken.</param>
internal sealed record Recipe(int[] Widths, int BatchSize, int Steps)
{
    /// <summary>Fewer examples than this are few.</summary>
    public const int Few = 4096;

    private const int HiddenLayers = 6, LeastSteps = 1000, StepsPerRoot = 16, MostSteps = 6000, WidthPerComponent = 4, MostWidth = 96;

    private const int LightLayers = 4, LightBatch = 126, LeastLightSteps = 200, LightStepsPerRoot = 12, MostLightSteps = 2000;

    /// <summary>For usual effort: fewer layers, trained for a fraction of a second.</summary>
    public static Recipe Light(int examples, int inputs, int components)
    {
        int[] widths = For(Math.Min(examples, Few), inputs, components).Widths;
        return new(
            [.. widths[..(1 + LightLayers)], widths[^1]], Math.Min(examples, LightBatch),
            Math.Clamp((int)(LightStepsPerRoot * Math.Sqrt(examples)), LeastLightSteps, MostLightSteps));
    }

    public static Recipe For(int examples, int inputs, int components)
    {
        int width = examples < Few / 2 ? 24 : examples < 2 * Few ? 32 : examples < 16 * Few ? 40 : 48;
        width = Math.Min(ModelData.Padded(width + WidthPerComponent * (components - 1)), MostWidth);
        return new(
            [inputs, .. Enumerable.Repeat(width, HiddenLayers), ModelData.Padded(components)],
            Math.Min(examples, examples < Few ? 126 : 252), Math.Clamp((int)(StepsPerRoot * Math.Sqrt(examples)), LeastSteps, MostSteps));
    }
}
