using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A space of functions on the unit cube with smoothness alpha and product weights gamma_j. A rule with points
/// x_n has the squared worst-case error e^2 = -1 + (1/N) sum_n prod_j (1 + gamma_j^2 w(x_nj)): the weight is squared.
/// A <see cref="KorobovSpace"/> can also weigh each set of variables by its size.
/// </summary>
public abstract class WeightedSpace
{
    private protected WeightedSpace(SpaceParameters parameters)
    {
        Problem.Throw(parameters.Problems().FirstOrDefault());
        Model = new SpaceModel(parameters);
        Problem.Throw(Model.Overflow);
    }

    /// <summary>The number of variables d.</summary>
    public int Dimension => Model.Parameters.Dimension;

    /// <summary>The smoothness.</summary>
    public double Alpha => Model.Parameters.Alpha;

    /// <summary>The decay in gamma_j = j^(-decay), or null where the weights were listed.</summary>
    public double? GammaDecay => Model.Parameters.GammaDecay;

    /// <summary>The weights gamma_j, not squared.</summary>
    public ImmutableArray<double> Weights => ImmutableCollectionsMarshal.AsImmutableArray(Model.Weights);

    /// <summary>prod_j (1 + gamma_j^2 w(0)), or its like for order weights: the size of the terms that cancel in e^2.</summary>
    public double KernelPeak => Model.Peak;

    /// <summary>A bound on the absolute error of any computed e^2: about 1e-29 times <see cref="KernelPeak"/>.</summary>
    public double SquaredErrorResolution => Model.Resolution;

    internal SpaceModel Model { get; }

    private protected static SpaceParameters Listed(Family family, double alpha, ReadOnlySpan<double> weights) =>
        new(family, weights.Length, alpha, null, new(weights.ToArray()));

    private protected ErrorAssessment Assess(PointSet lattice, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        if (lattice.Dimension != Dimension)
            throw Require.Invalid(nameof(lattice), $"The lattice has {lattice.Dimension} dimensions, but the space has {Dimension}.");
        DoubleDouble squared = Model.SquaredError(lattice.Vector, Environment.ProcessorCount, cancellation);
        return new(Model.Report(squared), isUpperBound: squared.Hi < Model.Resolution);
    }
}
