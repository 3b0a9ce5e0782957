using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace LatticeGen.Core;

internal readonly partial struct Lanes512 : ILaneMath<Lanes512>
{
    public Vector512<double> Vector => v;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.v & b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.v | b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => new(a.v ^ b.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 a) => new(-a.v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator <<(Lanes512 a, int count) =>
        new(Vector512.AsDouble(Vector512.ShiftLeft(Vector512.AsInt64(a.v), count)));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator >>>(Lanes512 a, int count) =>
        new(Vector512.AsDouble(Vector512.ShiftRightLogical(Vector512.AsInt64(a.v), count)));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan<double>(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 IfZero(Lanes512 a, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals<double>(a.v, Vector512<double>.Zero), then.v, otherwise.v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Bits(long value) => BitConverter.Int64BitsToDouble(value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 AddBits(Lanes512 a, Lanes512 b) => new(Vector512.AsDouble(Vector512.AsInt64(a.v) + Vector512.AsInt64(b.v)));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 FromInteger(Lanes512 a) => new(Vector512.ConvertToDouble(Vector512.AsInt64(a.v)));

    [MethodImpl(Lanes.Inline)]
    public static uint Less(Lanes512 a, Lanes512 b) => (uint)Vector512.LessThan(a.v, b.v).ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 MultiplyLowBits(Lanes512 a, Lanes512 b) => new(Avx512F.Multiply(a.v.AsUInt32(), b.v.AsUInt32()).AsDouble());
}
