using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The one figure that a run is tuned for.</summary>
/// <param name="Level">Its level.</param>
/// <param name="IsShortfall">Whether it is the mean beyond the quantile, and not the quantile.</param>
internal sealed record FarFigure(double Level, bool IsShortfall)
{
    // Nearer to 1, a level has hardly a digit left, and uniform variables cannot reach the tail.
    private const double Farthest = 1e-15;

    /// <summary>Checkpoints and journals hold it: never reword it.</summary>
    public string Name => $"{NumberText.Of(Level)} {(IsShortfall ? "expected shortfall" : "quantile")}";

    public bool IsUpper => IsShortfall || Level > 0.5;

    public double Tail => IsUpper ? 1 - Level : Level;

    public static FarFigure Quantile(double level) => new(level, IsShortfall: false);

    public static FarFigure Shortfall(double level) => new(level, IsShortfall: true);

    public Estimate Of(OutputDistribution output) => IsShortfall ? output.ExpectedShortfall(Level) : output.Quantile(Level);

    public void Check(IntegrationOptions? options)
    {
        if (Level is not (>= Farthest and <= 1 - Farthest))
            throw Require.OutOfRange("level", $"The level must lie between 1e-15 and 1 - 1e-15, but is {Level}.");
        if (options?.OnFailure is { Skips: true })
        {
            throw Require.Invalid(
                nameof(options.OnFailure), $"A far tail is where calls are apt to fail, so they cannot be skipped. Substitute a value.");
        }
    }
}
