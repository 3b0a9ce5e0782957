using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace LatticeGen.Core;

/// <summary>The runtime's own <see cref="Vector{T}"/>: all that the generator has, and the fall-back elsewhere.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly partial struct NativeLanes(Vector<double> v) : ILanes<NativeLanes>
{
    private readonly Vector<double> v = v;

    public int Count => Vector<double>.Count;

#if NET
    private static bool CanFuse
    {
        [MethodImpl(Lanes.Inline)]
        get => (Fma.IsSupported && Vector<double>.Count == 4) || (AdvSimd.Arm64.IsSupported && Vector<double>.Count == 2);
    }
#endif

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Splat(double value) => new(new Vector<double>(value));

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Load(ref double source, nint offset) =>
        new(Unsafe.ReadUnaligned<Vector<double>>(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref source, offset))));

    [MethodImpl(Lanes.Inline)]
    public void Store(ref double destination, nint offset) =>
        Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref destination, offset)), v);

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Add(NativeLanes other) => new(v + other.v);

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Sub(NativeLanes other) => new(v - other.v);

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Mul(NativeLanes other) => new(v * other.v);

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Abs() => new(Vector.Abs(v));

#if NET9_0_OR_GREATER
    [MethodImpl(Lanes.Inline)]
    public NativeLanes Max(NativeLanes other) => new(Vector.MaxNative(v, other.v));

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Min(NativeLanes other) => new(Vector.MinNative(v, other.v));
#else
    [MethodImpl(Lanes.Inline)]
    public NativeLanes Max(NativeLanes other) => new(Vector.Max(v, other.v));

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Min(NativeLanes other) => new(Vector.Min(v, other.v));
#endif

    [MethodImpl(Lanes.Inline)]
    public NativeLanes MulAdd(NativeLanes factor, NativeLanes addend)
    {
#if NET
        if (CanFuse) return new(Fuse(v, factor.v, addend.v));
#endif
        return new(v * factor.v + addend.v);
    }

    [MethodImpl(Lanes.Inline)]
    public NativeLanes ProductError(NativeLanes factor, NativeLanes product)
    {
#if NET
        if (CanFuse) return new(Fuse(v, factor.v, -product.v));
#endif
        var splitter = new Vector<double>(DoubleDouble.Splitter);
        Vector<double> aScaled = splitter * v, aHigh = aScaled - (aScaled - v), aLow = v - aHigh;
        Vector<double> bScaled = splitter * factor.v, bHigh = bScaled - (bScaled - factor.v), bLow = factor.v - bHigh;
        return new(aHigh * bHigh - product.v + aHigh * bLow + aLow * bHigh + aLow * bLow);
    }

    [MethodImpl(Lanes.Inline)]
    public NativeLanes Quotient(NativeLanes divisor, NativeLanes inverseHi, NativeLanes inverseLo)
    {
#if NET
        if (CanFuse) return new(Fuse(v, inverseHi.v, v * inverseLo.v));
#endif
        return new(v / divisor.v);
    }

    [MethodImpl(Lanes.Inline)]
    public NativeLanes OrIfNegative(NativeLanes larger)
    {
#if NET
        if (Avx.IsSupported && Vector<double>.Count == 4)
            return new(Avx.BlendVariable(v.AsVector256(), larger.v.AsVector256(), v.AsVector256()).AsVector());
#endif
        return new(Vector.ConditionalSelect(Vector.LessThan(v, Vector<double>.Zero), larger.v, v));
    }

#if NET
    [MethodImpl(Lanes.Inline)]
    private static Vector<double> Fuse(Vector<double> a, Vector<double> b, Vector<double> c) => Fma.IsSupported
        ? Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : AdvSimd.Arm64.FusedMultiplyAdd(c.AsVector128(), a.AsVector128(), b.AsVector128()).AsVector();
#endif
}
