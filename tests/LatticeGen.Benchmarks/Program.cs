// From the repository's root. With no arguments it runs every part of docs/performance.md; else the one part that is named.
// The parts of the other pages take names after them, which pick problems.
using System.Numerics;
using LatticeGen.Benchmarks;
using LatticeGen.Core;

string self = Environment.ProcessPath!;
Dictionary<string, Action<string[]>> performance = new()
{
    ["answer"] = TimeToAnswer.Print,
    ["own-work"] = _ => OwnWork.Print(),
    ["break-even"] = BreakEven.Print,
    ["network"] = _ => NetworkSpeed.Print(),
    ["stages"] = _ => Stages.Print(),
    ["mvtnorm"] = _ => Probabilities.Print(),
    ["ratios"] = methods => Timings(() => Ratios.Print(methods)),
    ["widths"] = _ => Timings(() => Array.ForEach([null, "AVX512", "AVX2"], set => Console.Write(Child.Run(self, ["this-width"], set)))),
    ["ranks"] = _ => Timings(Ranks.Print),
    ["build"] = _ => Timings(BuildCost.Print),
    ["scaling"] = _ =>
    {
        Markdown.Heading("job", "time", "peak memory of the process");
        foreach (string size in Scaling.Cases.Keys) Console.Write(Child.Run(self, ["one-size", size]));
    },
};
Dictionary<string, Action<string[]>> parts = new(performance)
{
    ["field"] = words => FieldCommand.Run(FieldProblems.All, words),
    ["practice"] = words => FieldCommand.Run(PracticeProblems.All, words),
    ["blind"] = FieldCommand.Blind,
    ["failures"] = FailureCommand.Print,
    ["quantiles"] = DistributionCommand.Quantiles,
    ["known-laws"] = DistributionCommand.Coverage,
    ["far-level"] = DistributionCommand.Far,
    ["sensitivity"] = SensitivityCommand.Print,
    ["studies"] = StudyCosts.Print,
    ["league"] = LeagueCommand.Run,
    ["held-out"] = LeagueCommand.HeldOut,
    ["ablation"] = Ablation.Print,
    ["coverage"] = Honesty.Coverage,
    ["tolerances"] = _ => Honesty.Tolerances(),
    ["warnings"] = _ => Honesty.Warnings(),
    ["examples"] = ExampleCoverage.Print,
    ["multilevel"] = _ => File.WriteAllText(Path.Combine("docs", "figures", "multilevel.svg"), MultilevelFigure.Of(MultilevelCost.Print())),

    // These are for the processes that other parts start.
    ["this-width"] = _ =>
        Ratios.Print(["First", "FirstPlain"], $"selection with {(Lanes.Use512 ? 512 : 64 * Vector<double>.Count)}-bit vectors"),
    ["one-size"] = name => Scaling.Print(name[0]),
    ["one-rank"] = _ => Ranks.RunOne(),
};

if (args.Length > 0 && !parts.ContainsKey(args[0])) throw new ArgumentException($"The parts are {string.Join(", ", parts.Keys)}.");
foreach (string part in args.Length == 0 ? [.. performance.Keys] : args[..1]) parts[part]([.. args.Skip(1)]);

static void Timings(Action rows)
{
    Markdown.Heading("job", "time", "baseline", "ratio");
    rows();
}
