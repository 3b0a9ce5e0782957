using System.Globalization;

namespace LatticeGen;

internal static class PointText
{
    private const int Shown = 20;

    /// <summary>A point's first coordinates, for a message.</summary>
    public static string Of(double[] point)
    {
        string coordinates = string.Join(", ", point.Take(Shown).Select(x => x.ToString(CultureInfo.InvariantCulture)));
        return point.Length > Shown ? $"({coordinates}, ...)" : $"({coordinates})";
    }
}
