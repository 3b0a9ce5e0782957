namespace LatticeGen.Core;

/// <summary>
/// Gamma_l = Listed[l - 1] (l!)^FactorialPower, and 0 past the list. With no list, every order up to the limit has the
/// factorial alone, which a list of doubles could not hold past 170!.
/// </summary>
internal sealed record OrderParameters(ValueList<double>? Listed, double FactorialPower)
{
    /// <summary>The most listed values that <see cref="ToString"/> shows.</summary>
    public const int Shown = 8;

    public int HighestOrder => Listed?.Count ?? Limits.MaxOrder;

    /// <summary>Null where neither is given, which means product weights.</summary>
    public static OrderParameters? Of(IEnumerable<double>? listed, double factorialPower) =>
        listed is null && factorialPower == 0 ? null : new(listed is null ? null : new(listed), factorialPower);

    public Problem? Check() => Checks.FactorialPower(FactorialPower) ?? (Listed is null ? null : Checks.OrderWeights(Listed));

    public override string ToString()
    {
        string? list = Listed is null ? null : $"[{NumberText.Join(", ", Listed.Take(Shown))}{(Listed.Count > Shown ? ", ..." : "")}]";
        string? factorial = FactorialPower == 0 ? null : $"(l!)^{NumberText.Of(FactorialPower)}";
        return string.Join(" times ", new[] { list, factorial }.OfType<string>());
    }
}
