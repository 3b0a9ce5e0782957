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

    // At usual effort: a smaller network, trained for a fraction of a second.
    private const int LightLayers = 3, LightWidth = 24, LightSteps = 400, LightBatch = 126;

    public static Recipe Light(int examples, int inputs, int components)
    {
        int width = Math.Min(ModelData.Padded(LightWidth + WidthPerComponent * (components - 1)), MostWidth);
        return new([inputs, .. Enumerable.Repeat(width, LightLayers), ModelData.Padded(components)], Math.Min(examples, LightBatch), LightSteps);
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
