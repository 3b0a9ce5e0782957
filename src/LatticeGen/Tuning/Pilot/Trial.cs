namespace LatticeGen;

/// <summary>A periodization: Korobov's of an order on so many of the weightiest variables, and the tent or nothing on the rest.</summary>
/// <remarks>Order 0 is the taper.</remarks>
internal readonly record struct Recipe(int Smooth, int Order)
{
    /// <summary>No map at all. The tent doubles every frequency, which beside a jump can cost more than it gains at the ends.</summary>
    public static Recipe Unfolded => new(0, 0);

    /// <summary>Whether it has all the Jacobians of another recipe that has some, and more.</summary>
    public bool Exceeds(Recipe other) => other.Smooth > 0 && other.Smooth < Smooth && other.Order <= Order && Order > 0;
}

/// <summary>A recipe, tried on one shifted lattice.</summary>
internal sealed record Trial(Study Study, Recipe Recipe, Sample Sample, Spectrum Spectrum)
{
    /// <summary>For each watched component, about the error of one replication.</summary>
    public double[] Errors { get; init; } = [];

    /// <summary>The same without the controls.</summary>
    public double[] Uncontrolled { get; init; } = [];

    /// <summary>For each component, whether its control lowers the error.</summary>
    public bool[] Controlled { get; init; } = [];
}
