namespace LatticeGen;

/// <summary>Makes one figure of a trial's errors: the root of their mean square, each against that of the first trial scored.</summary>
internal sealed class Scores
{
    private double[]? yardstick;

    public double Of(double[] errors)
    {
        yardstick ??= errors;
        if (yardstick.Length == 1) return errors[0];
        return Math.Sqrt(errors.Select((error, c) => yardstick[c] > 0 ? Math.Pow(error / yardstick[c], 2) : 0).Average());
    }
}
