using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using LatticeGen.Core;

namespace LatticeGen.Benchmarks;

/// <summary>One candidate's 20 slices at N = 65521, beside a loop that only makes the same loads and adds them up.</summary>
public class KernelLimit
{
    private static readonly SpaceModel Space = new(new(Family.Korobov, 20, 1, 2, null));
    private static readonly IntegerRing Ring = new(65521);
    private static readonly CyclicTable Table = new(Space.Kernel, Ring, Ring.PrimitiveRoot(), 1, default);
    private static readonly int[] Exponents = new Random(1).GetItems([.. Enumerable.Range(0, Table.Period)], 20);

    [Benchmark]
    public double Kernel() => Table.SquaredError(Space.Whole, Exponents, precise: false, 1, default).Hi;

    [Benchmark]
    public double DoubleDoubleKernel() => Table.SquaredError(Space.Whole, Exponents, precise: true, 1, default).Hi;

    [Benchmark]
    public double LoadsOnly() => Lanes.Use512 ? Stream<Lanes512>() : Stream<NativeLanes>();

    [MethodImpl(Lanes.Hot)]
    private static double Stream<T>()
        where T : struct, ILanes<T>
    {
        Span<double> sums = stackalloc double[Lanes.Widest];
        T lanes = default, a = lanes.Splat(0), b = a, c = a, d = a;
        nint width = lanes.Count;
        Span<int> offsets = stackalloc int[Exponents.Length];
        ref double table = ref MemoryMarshal.GetReference(Table.Values);
        for (int first = 0; first < Table.Period; first += SliceLoops.Block)
        {
            for (int j = 0; j < offsets.Length; j++) offsets[j] = (Exponents[j] + first) % Table.Period;
            for (int j = 0; j < offsets.Length; j += ProductInteractions.Streams)
            {
                ReadOnlySpan<int> pass = offsets[j..Math.Min(j + ProductInteractions.Streams, offsets.Length)];
                for (nint i = 0; i < SliceLoops.Block; i += 4 * width)
                {
                    foreach (int offset in pass)
                    {
                        ref double slice = ref Unsafe.Add(ref table, offset + i);
                        a = a.Add(lanes.Load(ref slice, 0));
                        b = b.Add(lanes.Load(ref slice, width));
                        c = c.Add(lanes.Load(ref slice, 2 * width));
                        d = d.Add(lanes.Load(ref slice, 3 * width));
                    }
                }
            }
        }

        a.Add(b).Add(c.Add(d)).Store(ref sums[0], 0);
        return sums[0];
    }
}
