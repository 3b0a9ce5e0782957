namespace LatticeGen.Benchmarks;

internal static class Markdown
{
    public static void Heading(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Console.WriteLine("|" + string.Concat(cells.Select(_ => "---|")));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Percent<T>(this T[] runs, Func<T, bool> counts) => $"{100.0 * runs.Count(counts) / runs.Length:F1}%";
}
