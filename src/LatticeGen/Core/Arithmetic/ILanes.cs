namespace LatticeGen.Core;

/// <summary>
/// A vector of 2, 4 or 8 doubles, so that a loop is written once for every width. The members that make a
/// vector are instance members because netstandard2.0 has no static abstract ones.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    int Count { get; }

    T Splat(double value);

    T Load(ref double source, nint offset);

    void Store(ref double destination, nint offset);

    T Add(T other);

    T Sub(T other);

    T Mul(T other);

    T Abs();

    /// <summary>The larger of two numbers. What a NaN or the sign of a zero gives depends on the machine.</summary>
    T Max(T other);

    T Min(T other);

    /// <summary>this * factor + addend, fused or not: its bits depend on the machine.</summary>
    T MulAdd(T factor, T addend);

    /// <summary>The exact value of this * factor - product, where product is the rounded product.</summary>
    T ProductError(T factor, T product);

    /// <summary>The correctly rounded quotient of two whole numbers below 2^31, given 1 / divisor in two parts.</summary>
    T Quotient(T divisor, T inverseHi, T inverseLo);

    /// <summary>This where it is not negative, else <paramref name="larger"/>, which exceeds this and is not negative.</summary>
    T OrIfNegative(T larger);
}
