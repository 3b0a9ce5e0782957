using System.Diagnostics;

namespace LatticeGen.Benchmarks;

/// <summary>What an attribute adds to `dotnet build` of a console project that references the package.</summary>
internal static class BuildCost
{
    private const int Repeats = 7;

    public static void Print()
    {
        string folder = Directory.CreateTempSubdirectory("latticegen-build").FullName;
        string version = $"0.0.0-benchmark{DateTime.UtcNow.Ticks}";
        try
        {
            Child.Run("dotnet", ["pack", "src/LatticeGen", "-o", folder, "-p:PackageVersion=" + version]);
            File.WriteAllText(Path.Combine(folder, "App.csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType>
                    <TargetFramework>net10.0</TargetFramework>
                    <RestoreAdditionalProjectSources>{folder}</RestoreAdditionalProjectSources>
                    <RestorePackagesPath>obj/packages</RestorePackagesPath>
                  </PropertyGroup>
                  <ItemGroup><PackageReference Include="LatticeGen" Version="{version}" /></ItemGroup>
                </Project>
                """);
            File.Copy(Path.Combine("samples", "BestOf", "BestOf.latticetuning"), Path.Combine(folder, "BestOf.model"));
            foreach (bool isModel in new[] { false, true })
            {
                Compare(folder, isModel, "with the compiler server running", []);
                Compare(folder, isModel, "with a new compiler process", ["-p:UseSharedCompilation=false"]);
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Compare(string folder, bool isModel, string label, string[] arguments)
    {
        // A new seed each time, so that no cache spares the search. The first pair only warms up.
        (double Without, double With)[] pairs =
            [.. Enumerable.Range(0, Repeats + 1).Select(seed => (Build($"// {seed}"), Build(Attribute(seed))))];
        double without = pairs[1..].Select(pair => pair.Without).Order().ElementAt(Repeats / 2);
        double with = pairs[1..].Select(pair => pair.With).Order().ElementAt(Repeats / 2);
        string name = isModel ? "the model of `samples/BestOf`" : "the README's attribute";
        Console.WriteLine($"| {name}, {label} | {Ratios.Time(with)} | {Ratios.Time(without)} | adds {with / without - 1:0%} |");

        string Attribute(int seed) => isModel
            ? $"[LatticeGen.TunedLatticeRule(5, \"BestOf.latticetuning\")] // {seed}"
            : $"[LatticeGen.RandomizedLatticeRule(d: 20, alpha: 2, gammaDecay: 3, M: 16384, seed: {seed})]";

        double Build(string attribute)
        {
            // The generator reads a tuning that lies in the project, also where no attribute names it.
            string tuning = Path.Combine(folder, "BestOf.latticetuning");
            File.Delete(tuning);
            if (attribute.Contains("Tuned", StringComparison.Ordinal)) File.Copy(Path.Combine(folder, "BestOf.model"), tuning);
            File.WriteAllText(
                Path.Combine(folder, "Program.cs"),
                $"System.Console.WriteLine(typeof(Pricing));\n{attribute}\nstatic partial class Pricing {{ }}\n");
            var clock = Stopwatch.StartNew();
            Child.Run("dotnet", ["build", folder, .. arguments]);
            return clock.Elapsed.TotalNanoseconds;
        }
    }
}
