namespace LatticeGen;

/// <summary>What a pilot saw at some points. A <see cref="Reading"/> turns it into values.</summary>
/// <param name="Set">The points, before any stage.</param>
/// <param name="Raw">For each watched component, what the integrand gave.</param>
/// <param name="Weights">Those of the tuning's own stages.</param>
/// <param name="MeasureWeights">Those of the measure, which to a tuning are part of the integrand.</param>
/// <param name="Factors">What multiplies a control at each point.</param>
/// <param name="Controls">What the tuning's controls take off.</param>
internal sealed record Sample(
    PointSet Set, double[][] Raw, double[] Weights, double[] MeasureWeights, double[] Factors, double[][] Controls)
{
    public int Count => Weights.Length;
}
