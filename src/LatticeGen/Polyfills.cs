#if !NET9_0_OR_GREATER
namespace LatticeGen;

/// <summary>LINQ operators that .NET 8 lacks.</summary>
internal static class Polyfills
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) => items.Select((item, index) => (index, item));
}
#endif
