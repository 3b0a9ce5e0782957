using System.Buffers;
using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>Takes dimension number <paramref name="j"/> of a stage into the state of a block.</summary>
internal delegate void FoldDimension(int j, Span<double> state, Span<double> scratch);

/// <summary>The heaviest few dimensions of a space, lightest first, with sound bounds on the rounding error of their e^2.</summary>
internal sealed class Stage
{
    public Stage(int[] dimensions, double[] squaredWeights, DoubleDouble kernelAtZero, Interactions interactions)
    {
        (Dimensions, Interactions) = (dimensions, interactions);
        Weights = [.. dimensions.Select(j => squaredWeights[j])];
        (AtOrigin, DoubleBound, PreciseBound) = interactions.Bounds(Weights, kernelAtZero);
    }

    public int[] Dimensions { get; }

    /// <summary>gamma_j^2 for each of <see cref="Dimensions"/>.</summary>
    public double[] Weights { get; }

    public Interactions Interactions { get; }

    /// <summary>The term of the point 0: the peak less one.</summary>
    public DoubleDouble AtOrigin { get; }

    public double DoubleBound { get; }

    public double PreciseBound { get; }

    /// <summary>The steps that one point takes.</summary>
    public long Cost => (long)Weights.Length * Interactions.Rows;

    /// <summary>The sum of a block's terms in double-double. The fold gets two blocks of scratch memory.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    public DoubleDouble SumPrecisely(int count, FoldDimension fold, CancellationToken cancellation)
    {
        int size = 2 * Interactions.Rows * Lanes.RoundUp(count);
        double[] rented = ArrayPool<double>.Shared.Rent(size + Lanes.Widest);
        Span<double> state = Lanes.Align(rented).Slice(0, size);
        Span<double> hi = Lanes.Align(stackalloc double[2 * SliceLoops.Block + Lanes.Widest]), lo = hi.Slice(SliceLoops.Block);
        state.Clear();
        for (int j = 0; j < Weights.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            fold(j, state, hi);
        }

        Interactions.Terms(state, hi, lo, count);
        ArrayPool<double>.Shared.Return(rented);
        return SliceLoops.SumPrecisely(hi, lo, count);
    }
}
