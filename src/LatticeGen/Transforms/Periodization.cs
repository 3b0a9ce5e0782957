using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A change of variables x = phi(u) on [0, 1] that keeps the integral and makes the integrand periodic, which
/// lattice rules need for their fast rates.
/// </summary>
public abstract class Periodization
{
    private readonly string name;

    private protected Periodization(string name) => this.name = name;

    /// <summary>
    /// phi(u) = 1 - |2u - 1|. It preserves the uniform measure, so it needs no Jacobian and suits any dimension.
    /// The right choice for most integrands that are not periodic.
    /// </summary>
    public static Periodization Tent { get; } = new TentMap();

    internal virtual bool HasJacobian => true;

    /// <summary>Bounds, in units of roundoff, how far the computed Jacobian is off on average.</summary>
    internal int Roundings => HasJacobian ? 12 : 0;

    /// <summary>
    /// Korobov's transform, with phi'(u) proportional to (u (1 - u))^order, order 1 to 8. The product of Jacobians
    /// has a variance that grows exponentially with d, so it pays only in a few dimensions.
    /// </summary>
    public static Periodization Korobov(int order) => new KorobovMap(Require.InRange(order, 1, 8, nameof(order)));

    /// <summary>
    /// Sidi's transform, with phi'(u) proportional to sin(pi u)^order, order 1 to 8. Like Korobov's, for a few dimensions.
    /// </summary>
    public static Periodization Sidi(int order) => new SidiMap(Require.InRange(order, 1, 8, nameof(order)));

    /// <summary>phi(u) for u in [0, 1], and the factor that multiplies the integrand there.</summary>
    public double Map(double u, out double jacobian)
    {
        if (u is not (>= 0 and <= 1)) throw Require.OutOfRange(nameof(u), $"u must lie in [0, 1], but is {u}.");
        jacobian = 1;
        Apply(new(ref u), new(ref jacobian));
        return u;
    }

    /// <summary>The transform's name and order.</summary>
    public override string ToString() => name;

    /// <summary>Maps one coordinate of a block in place, and multiplies the points' weights by its Jacobian.</summary>
    internal abstract void Apply(Span<double> u, Span<double> weights);

    private sealed class TentMap() : Periodization("tent")
    {
        internal override bool HasJacobian => false;

        internal override void Apply(Span<double> u, Span<double> weights) => LaneLoop.Map(default(Fold), u, u, u);
    }

    // As 2 min(u, 1 - u), which is exact.
    private readonly struct Fold : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => 2 * x.Min(1 - x);
    }
}
