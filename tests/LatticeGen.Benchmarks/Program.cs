// From the repository's root, with no arguments: every figure of docs/performance.md.
// Or one part: "ratios [method ...]", "widths", "ranks", "build", "scaling".
// "league", "held-out", "ablation" and "coverage", each with any problems' names, and "tolerances" give docs/league.md.
// "warnings" gives the rates of docs/warnings.md.
using System.Numerics;
using LatticeGen.Benchmarks;
using LatticeGen.Core;

const string Heading = "\n| job | time | baseline | ratio | target |\n|---|---|---|---|---|";
string self = Environment.ProcessPath!;
bool Wanted(string part) => args.Length == 0 || args[0] == part;

if (args is ["this-width"]) Ratios.Print(["First", "FirstPlain"], $"the first row with {(Lanes.Use512 ? 512 : 64 * Vector<double>.Count)}-bit vectors");
if (args is ["one-size", string name]) Scaling.Print(name);
if (args is ["league", .. var problems]) LeagueCommand.Run(problems);
if (args is ["held-out", .. var others]) LeagueCommand.HeldOut(others);
if (args is ["ablation", .. var ablated]) Ablation.Print(ablated);
if (args is ["coverage", .. var covered]) Honesty.Coverage(covered);
if (args is ["tolerances"]) Honesty.Tolerances();
if (args is ["warnings"]) Honesty.Warnings();
if (args is ["one-rank"]) Ranks.RunOne();

if (Wanted("ratios") || Wanted("widths") || Wanted("ranks") || Wanted("build")) Console.WriteLine(Heading);
if (Wanted("ratios")) Ratios.Print([.. args.Skip(1)]);
if (Wanted("widths")) Array.ForEach([null, "AVX512", "AVX2"], set => Console.Write(Child.Run(self, ["this-width"], set)));
if (Wanted("ranks")) Ranks.Print();
if (Wanted("build")) BuildCost.Print();
if (Wanted("scaling"))
{
    Console.WriteLine("\n| job | time | peak memory of the process |\n|---|---|---|");
    foreach (string size in Scaling.Cases.Keys) Console.Write(Child.Run(self, ["one-size", size]));
}
