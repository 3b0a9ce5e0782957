using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The principal components of a Brownian path at equal steps, in O(d log d).</summary>
/// <remarks>
/// With n = 2d + 1, component k from 0 has the shape sin((2k + 1) i pi / n) at step i from 1, and the size
/// sqrt(dt / n) / sin((2k + 1) pi / 2n). Since (2k + 1) i = k^2 + i (i + 1) - (i - k)^2, the sum over k is a convolution between
/// two chirps (Bluestein), and so two Fourier transforms of a power of two.
/// </remarks>
internal sealed class SineSeries : Measure
{
    private readonly LaneFourier fourier;
    private readonly Complex[] before, after;
    private readonly double horizon;

    public SineSeries(int d, double horizon)
        : base(d)
    {
        long n = 2L * d + 1;
        Complex Turn(long k) => Complex.FromPolarCoordinates(1, Math.PI * (k % (2 * n)) / n);
        double Size(int k) => Math.Sqrt(horizon / d / n) / Math.Sin((2 * k + 1) * Math.PI / (2 * n));
        before = [.. Enumerable.Range(0, d).Select(k => Size(k) * Turn((long)k * k))];
        after = [.. Enumerable.Range(1, d).Select(i => Turn(i * (i + 1L)))];

        // Entry i - 1 - k, cyclically, goes with the step i and the component k.
        var chirp = new Complex[Math.Max(4, BitOperations.RoundUpToPowerOf2((uint)(2 * d)))];
        for (int lag = 1 - d; lag < d; lag++) chirp[(lag + chirp.Length) % chirp.Length] = Complex.Conjugate(Turn((lag + 1L) * (lag + 1L)));
        (fourier, this.horizon) = (new(chirp), horizon);
    }

    internal override bool TakesNormals => true;

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        double[] rented = ArrayPool<double>.Shared.Rent((2 * fourier.Size + 1) * Lanes.Widest);
        if (Lanes.Use512) Apply<Lanes512>(source, points, weights.Length, Lanes.Align(rented));
        else Apply<NativeLanes>(source, points, weights.Length, Lanes.Align(rented));
        ArrayPool<double>.Shared.Return(rented);
    }

    internal override string Describe() => FormattableString.Invariant($"Brownian path, sine series of {Dimension} steps to {horizon}");

    // Each lane holds a path of its own.
    [MethodImpl(Lanes.Hot)]
    private void Apply<T>(Span<double> source, Span<double> points, int count, Span<double> memory)
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        int width = lanes.Count;
        Span<T> work = System.Runtime.InteropServices.MemoryMarshal.Cast<double, T>(memory)[..(2 * fourier.Size)];
        for (int first = 0; first < count; first += width)
        {
            int paths = Math.Min(width, count - first);
            work[(paths < width ? 0 : 2 * Dimension)..].Clear();
            for (int k = 0; k < before.Length; k++)
            {
                if (paths < width) source.Slice(k * count + first, paths).CopyTo(memory[(2 * k * width)..]);
                T z = paths < width ? work[2 * k] : lanes.Load(ref source[k * count + first], 0);
                work[2 * k] = z * before[k].Real;
                work[2 * k + 1] = z * before[k].Imaginary;
            }

            fourier.Convolve(work);
            for (int i = 0; i < after.Length; i++)
            {
                T value = work[2 * i] * after[i].Imaginary + work[2 * i + 1] * after[i].Real;
                value.Store(ref paths < width ? ref memory[0] : ref points[i * count + first], 0);
                if (paths < width) memory[..paths].CopyTo(points[(i * count + first)..]);
            }
        }
    }
}
