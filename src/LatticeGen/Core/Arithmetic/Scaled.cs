namespace LatticeGen.Core;

/// <summary>A number of any size that is not negative: a double-double in [1, 2), or 0, times a power of two.</summary>
internal readonly record struct Scaled(DoubleDouble Mantissa, int Exponent)
{
    public static Scaled operator *(Scaled a, Scaled b)
    {
        Scaled product = Of(a.Mantissa * b.Mantissa);
        return product with { Exponent = product.Exponent + a.Exponent + b.Exponent };
    }

    /// <summary>An infinity or a NaN stays as it is, in the mantissa.</summary>
    public static Scaled Of(DoubleDouble value)
    {
        const int Step = 500;
        if (value.Hi is not (> 0 and <= double.MaxValue)) return new(value, 0);

        // One step towards 1 first, because the inverse of a power of two may not be a normal double.
        int first = value.Hi < 1 ? -Step : Step;
        value = Shift(value, -first);
        int second = (int)(BitConverter.DoubleToInt64Bits(value.Hi) >> 52) - 1023;
        return new(Shift(value, -second), first + second);
    }

    /// <summary>This times 2^exponent: 0 below 2^-960, and infinite above 2^960.</summary>
    public DoubleDouble Times2To(int exponent) => (Exponent + exponent) switch
    {
        _ when Mantissa.Hi == 0 => 0,
        < -960 => 0,
        > 960 => double.PositiveInfinity,
        int total => Shift(Mantissa, total),
    };

    private static DoubleDouble Shift(DoubleDouble value, int exponent) =>
        new(value.Hi * DoubleDouble.PowerOfTwo(exponent), value.Lo * DoubleDouble.PowerOfTwo(exponent));
}
