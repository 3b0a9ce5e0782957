using System.Collections.Concurrent;

namespace LatticeGen.Core;

/// <summary>Writes w(x) in double-double for the point x of each residue. The outputs have room for whole vectors.</summary>
internal delegate void KernelValues(ReadOnlySpan<int> residues, Span<double> hi, Span<double> lo);

/// <summary>The one-dimensional kernel w of a space.</summary>
internal abstract class Kernel
{
    /// <summary>Every value is within this multiple of w(0) of the truth.</summary>
    public const double RelativeError = 256 * DoubleDouble.Roundoff * DoubleDouble.Roundoff;

    private const int MaxCached = 64;

    private static readonly ConcurrentDictionary<(Family, double), Kernel> Cache = new();

    /// <summary>w(0), which is also the largest |w(x)|.</summary>
    public abstract DoubleDouble AtZero { get; }

    public static Kernel For(Family family, double alpha)
    {
        if (Cache.TryGetValue((family, alpha), out Kernel? kernel)) return kernel;
        if (Cache.Count >= MaxCached) Cache.Clear();
        return Cache[(family, alpha)] = family == Family.Walsh ? new WalshKernel(alpha)
            : alpha == Math.Floor(alpha) ? new BernoulliKernel((int)alpha)
            : new FractionalKernel(alpha);
    }

    public abstract KernelValues On(Ring ring, int threads, CancellationToken cancellation);
}
