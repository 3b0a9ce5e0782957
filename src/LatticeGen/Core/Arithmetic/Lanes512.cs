#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace LatticeGen.Core;

/// <summary>Eight doubles in an AVX-512 register.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly partial struct Lanes512(Vector512<double> v) : ILanes<Lanes512>
{
    private readonly Vector512<double> v = v;

    public int Count => 8;

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Splat(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Load(ref double source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public void Store(ref double destination, nint offset) => v.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Add(Lanes512 other) => new(v + other.v);

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Sub(Lanes512 other) => new(v - other.v);

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Mul(Lanes512 other) => new(v * other.v);

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Abs() => new(Vector512.Abs(v));

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Max(Lanes512 other) => new(Avx512F.Max(v, other.v));

    [MethodImpl(Lanes.Inline)]
    public Lanes512 Min(Lanes512 other) => new(Avx512F.Min(v, other.v));

    [MethodImpl(Lanes.Inline)]
    public Lanes512 MulAdd(Lanes512 factor, Lanes512 addend) => new(Avx512F.FusedMultiplyAdd(v, factor.v, addend.v));

    [MethodImpl(Lanes.Inline)]
    public Lanes512 ProductError(Lanes512 factor, Lanes512 product) => new(Avx512F.FusedMultiplySubtract(v, factor.v, product.v));

    // The sum is within 2^-104 of the quotient, and no such quotient is within 2^-86 of a rounding boundary.
    [MethodImpl(Lanes.Inline)]
    public Lanes512 Quotient(Lanes512 divisor, Lanes512 inverseHi, Lanes512 inverseLo) =>
        new(Avx512F.FusedMultiplyAdd(v, inverseHi.v, v * inverseLo.v));

    // Read as unsigned integers, negative doubles sort above all others.
    [MethodImpl(Lanes.Inline)]
    public Lanes512 OrIfNegative(Lanes512 larger) => new(Avx512F.Min(v.AsUInt64(), larger.v.AsUInt64()).AsDouble());
}
#else
// The generator's build has no wider vector than the runtime's own.
global using Lanes512 = LatticeGen.Core.NativeLanes;
#endif
