namespace LatticeGen.Core;

/// <summary>
/// A change of variables that keeps the integral: from independent variables y, uniform or normal, to the measure's own.
/// Each empty part is left out.
/// </summary>
/// <param name="IsNormal">Whether the y are standard normal. They can be for a measure of uniforms too.</param>
internal sealed record Form(bool IsNormal)
{
    /// <summary>The uniform variables at whose 0 the integrand is singular, and which may come much closer to it.</summary>
    public int[] Singular { get; init; } = [];

    /// <summary>For uniform y: u_j = k y_j / (1 - y_j + k y_j), which leans towards 0 for k below 1.</summary>
    public double[] Tilts { get; init; } = [];

    /// <summary>For normal y: z = Shift + Q (Scales y).</summary>
    public double[] Shift { get; init; } = [];

    public double[] Scales { get; init; } = [];

    /// <summary>Q is the product of the reflections along these vectors, the last of which acts first.</summary>
    public double[][] Reflections { get; init; } = [];

    /// <summary>
    /// Where the integrand is constant beyond a surface: the surface, as a function of the other variables. The integrand
    /// varies where <see cref="EdgeSide"/> times y_0 is below it.
    /// </summary>
    public Polynomial? Edge { get; init; }

    public int EdgeSide { get; init; } = 1;

    /// <summary>Whether it weighs the points at all.</summary>
    public bool HasWeights => Tilts.Length + Shift.Length + Scales.Length > 0 || Edge is not null;
}
