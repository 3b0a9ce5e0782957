using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace LatticeGen.Core;

internal readonly partial struct NativeLanes : ILaneMath<NativeLanes>
{
    [MethodImpl(Lanes.Inline)]
    public static implicit operator NativeLanes(double value) => new(new Vector<double>(value));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator +(NativeLanes a, NativeLanes b) => new(a.v + b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator -(NativeLanes a, NativeLanes b) => new(a.v - b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator *(NativeLanes a, NativeLanes b) => new(a.v * b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator /(NativeLanes a, NativeLanes b) => new(a.v / b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator &(NativeLanes a, NativeLanes b) => new(a.v & b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator |(NativeLanes a, NativeLanes b) => new(a.v | b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator ^(NativeLanes a, NativeLanes b) => new(a.v ^ b.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator -(NativeLanes a) => new(-a.v);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator <<(NativeLanes a, int count) =>
        new(Vector.AsVectorDouble(Vector.ShiftLeft(Vector.AsVectorInt64(a.v), count)));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes operator >>>(NativeLanes a, int count) =>
        new(Vector.AsVectorDouble(Vector.ShiftRightLogical(Vector.AsVectorInt64(a.v), count)));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes Sqrt(NativeLanes a) => new(Vector.SquareRoot(a.v));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes IfLess(NativeLanes a, NativeLanes b, NativeLanes then, NativeLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(a.v, b.v), then.v, otherwise.v));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes IfZero(NativeLanes a, NativeLanes then, NativeLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.Equals<double>(a.v, Vector<double>.Zero), then.v, otherwise.v));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes Bits(long value) => BitConverter.Int64BitsToDouble(value);

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes AddBits(NativeLanes a, NativeLanes b) =>
        new(Vector.AsVectorDouble(Vector.AsVectorInt64(a.v) + Vector.AsVectorInt64(b.v)));

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes FromInteger(NativeLanes a) => new(Vector.ConvertToDouble(Vector.AsVectorInt64(a.v)));

    [MethodImpl(Lanes.Inline)]
    public static uint Less(NativeLanes a, NativeLanes b) => Vector<double>.Count switch
    {
        2 => Vector.LessThan(a.v, b.v).AsVector128().ExtractMostSignificantBits(),
        4 => Vector.LessThan(a.v, b.v).AsVector256().ExtractMostSignificantBits(),
        _ => (uint)Vector.LessThan(a.v, b.v).AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(Lanes.Inline)]
    public static NativeLanes MultiplyLowBits(NativeLanes a, NativeLanes b)
    {
        if (Avx2.IsSupported && Vector<double>.Count == 4)
            return new(Avx2.Multiply(a.v.AsVector256().AsUInt32(), b.v.AsVector256().AsUInt32()).AsDouble().AsVector());
        var low = new Vector<ulong>(uint.MaxValue);
        return new(Vector.AsVectorDouble((Vector.AsVectorUInt64(a.v) & low) * (Vector.AsVectorUInt64(b.v) & low)));
    }
}
