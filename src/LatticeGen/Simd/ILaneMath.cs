using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Lanes with operators, so that a formula is written once and reads as it would for one double. Every operation is
/// correctly rounded, so the bits do not depend on the width. Core cannot have these, since netstandard2.0 has no static members
/// in interfaces.
/// </summary>
internal interface ILaneMath<T> : ILanes<T>
    where T : struct, ILaneMath<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T Sqrt(T a);

    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract T IfZero(T a, T then, T otherwise);

    /// <summary>Bit k is set where lane k of a is less than that of b.</summary>
    static abstract uint Less(T a, T b);

    // The rest take each lane as a 64-bit integer.
    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int count);

    static abstract T operator >>>(T a, int count);

    static abstract T Bits(long value);

    static abstract T AddBits(T a, T b);

    /// <summary>The products of the low 32 bits.</summary>
    static abstract T MultiplyLowBits(T a, T b);

    static abstract T FromInteger(T a);
}
