using System.Collections.Concurrent;

namespace LatticeGen;

internal static class Knob
{
    private static readonly ConcurrentDictionary<string, double?> Values = new();

    public static bool Trace { get; } = Get("trace", 0) > 0;

    public static double Get(string name, double fallback) =>
        Values.GetOrAdd(name, key => Environment.GetEnvironmentVariable("K_" + key) is string text ? double.Parse(text, null) : null) ?? fallback;
}
