using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Argument checks that give the name, the value and the allowed range, and return the value.</summary>
internal static class Require
{
    public static int InRange(int value, int least, int most, string name) => That(value, Checks.Range(name, value, least, most));

    public static T That<T>(T value, Problem? problem)
    {
        Problem.Throw(problem);
        return value;
    }

    public static double Level(double value, string name) =>
        value is > 0 and < 1 ? value : throw OutOfRange(name, $"{name} must lie strictly between 0 and 1, but is {value}.");

    public static void Finite(ReadOnlySpan<double> values, string name)
    {
        for (int j = 0; j < values.Length; j++)
        {
            if (!double.IsFinite(values[j])) Problem.Throw(Checks.Finite(name, $"{name}[{j}]", values[j]));
        }
    }

    public static void InUnitInterval(ReadOnlySpan<double> values, string name)
    {
        for (int j = 0; j < values.Length; j++)
        {
            if (values[j] is not (>= 0 and < 1)) throw OutOfRange(name, $"{name}[{j}] must lie in [0, 1), but is {values[j]}.");
        }
    }

    public static void Length(int length, int expected, string name)
    {
        if (length != expected) throw Invalid(name, $"{name} must have {expected} values, but has {length}.");
    }

    /// <summary>A d by d matrix, where the message says that d comes from <paramref name="like"/>.</summary>
    public static void Square(double[,] matrix, int d, string name, string like)
    {
        (int rows, int columns) = (matrix.GetLength(0), matrix.GetLength(1));
        if (rows != d || columns != d) throw Invalid(name, $"{name} must be {d} by {d} like {like}, but is {rows} by {columns}.");
    }

    public static void NotSwapped(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int j)
    {
        if (lower[j] > upper[j])
            throw Invalid(nameof(lower), $"The bounds are swapped: lower[{j}] = {lower[j]} exceeds upper[{j}] = {upper[j]}.");
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, FormattableString message) =>
        new(name, FormattableString.Invariant(message));

    public static ArgumentException Invalid(string name, FormattableString message) => new(FormattableString.Invariant(message), name);
}
