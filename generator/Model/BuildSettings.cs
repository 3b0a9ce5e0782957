using LatticeGen.Core;
using Microsoft.CodeAnalysis.Diagnostics;
using static System.FormattableString;

namespace LatticeGen.Generator;

/// <summary>The budgets of one table, from MSBuild, and the properties whose values could not be read.</summary>
internal sealed record BuildSettings(double MaxWork, double MaxValues, bool DesignTime, ValueList<(string Name, string Value)> Unreadable)
{
    public const string MaxWorkProperty = "LatticeGenMaxWork";
    public const string MaxValuesProperty = "LatticeGenMaxValues";

    /// <summary>Empty where the build does not say.</summary>
    public string ProjectFolder { get; private init; } = "";

    public static BuildSettings Read(AnalyzerConfigOptions options)
    {
        var unreadable = new List<(string, string)>();
        return new(
            Budget(MaxWorkProperty, 1e10), Budget(MaxValuesProperty, 1e5), options.TryGetValue("latticegen_design_time", out _),
            new(unreadable))
        {
            ProjectFolder = options.TryGetValue("build_property.ProjectDir", out string? folder) ? folder : "",
        };

        double Budget(string name, double fallback)
        {
            if (!options.TryGetValue("build_property." + name, out string? text) || string.IsNullOrWhiteSpace(text)) return fallback;
            if (NumberText.TryParse(text, out double value) && value >= 0) return value;
            unreadable.Add((name, text));
            return fallback;
        }
    }

    /// <summary>The budget that a search exceeds, in words, or null where it exceeds none.</summary>
    public string? Excess(double work, double values) =>
        work > MaxWork ? Invariant($"{work:g3} operations, and {MaxWorkProperty} is {MaxWork:g3}")
        : values > MaxValues ? Invariant($"{values} values, and {MaxValuesProperty} is {MaxValues}")
        : null;
}
