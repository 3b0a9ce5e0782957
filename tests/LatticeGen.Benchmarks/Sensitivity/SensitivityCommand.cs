using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;

namespace LatticeGen.Benchmarks;

/// <summary>
/// True errors and coverage of Sobol' indices at both efforts, beside the errors of OpenTURNS's better estimator. The words are the
/// pairs of its design, 32, 128 or 1024, then the seeds, and then "development", "held-out" or the names of models.
/// </summary>
internal static class SensitivityCommand
{
    // From the repository's root, where benchmarks are run.
    private const string Folder = "tests/LatticeGen.Benchmarks/Sensitivity/";

    // The references have seven decimals.
    private const double Rounding = 5e-8;

    public static void Print(string[] words)
    {
        (int pairs, int seeds) = ((int)Number(words.ElementAtOrDefault(0) ?? "128"), (int)Number(words.ElementAtOrDefault(1) ?? "12"));
        Markdown.Heading(
            "model", "inputs", "outputs", "calls", "OpenTURNS", "usual", "thorough", "gain on OpenTURNS", "gain on usual",
            "usual covers", "thorough covers", "half-width over error", "own work");
        var gains = new List<(double OnPeer, double OnUsual)>();
        foreach (SensitivityModel model in words.Skip(2).DefaultIfEmpty("held-out").SelectMany(Named))
        {
            int calls = pairs * (model.Dimension + 2);
            Outcome usual = Measured(model, calls, seeds, Effort.Usual), thorough = Measured(model, calls, seeds, Effort.Thorough);
            double peer = Rows("peer.csv", model).Where(cells => Number(cells[1]) == pairs).Min(cells => Number(cells[3]));
            gains.Add((Math.Pow(peer / thorough.Error, 2), Math.Pow(usual.Error / thorough.Error, 2)));
            Markdown.Row(
                model.Name, $"{model.Dimension}", $"{model.Outputs}", $"{calls:N0}", $"{peer:0.0e+0}", $"{usual.Error:0.0e+0}",
                $"{thorough.Error:0.0e+0}", League.Text(gains[^1].OnPeer), League.Text(gains[^1].OnUsual), $"{100 * usual.Coverage:F1}%",
                $"{100 * thorough.Coverage:F1}%", $"{thorough.HalfWidth / thorough.Error:F1}", $"{thorough.Seconds:F1} s");
        }

        string Overall(Func<(double OnPeer, double OnUsual), double> gain) => $"**{League.Text(gains.Select(gain).GeometricMean())}**";
        Markdown.Row(
            "**geometric mean**", "", "", "", "", "", "", Overall(gain => gain.OnPeer), Overall(gain => gain.OnUsual), "", "", "", "");
    }

    private static SensitivityModel[] Named(string word) => word switch
    {
        "development" => SensitivityModels.Development,
        "held-out" => SensitivityModels.HeldOut,
        _ => [SensitivityModels.Development.Concat(SensitivityModels.HeldOut).FirstOrDefault(model => model.Name == word)
            ?? throw new ArgumentException($"There is no model named {word}.")],
    };

    // Over all indices of all outputs that vary. An index with no interval counts in the error alone.
    private static Outcome Measured(SensitivityModel model, int calls, int seeds, Effort effort)
    {
        double[] truths = [.. Rows("references.csv", model).Single().Skip(2).Select(Number)];
        Measure? measure = model.IsNormal ? Measure.Gaussian(model.Dimension) : null;
        var options = new IntegrationOptions { MaxEvaluations = calls, Effort = effort, Measure = measure };
        TimeSpan start = Process.GetCurrentProcess().TotalProcessorTime;
        (Estimate Index, double Truth)[] all = [.. Enumerable.Range(1, seeds).SelectMany(seed =>
            Sensitivity.Analyze(model.Dimension, model.Outputs, model.Function, options with { Seed = seed })
                .Where(indices => !indices.IsConstant).SelectMany(indices => indices.FirstOrder.Concat(indices.Total)).Zip(truths))];
        (Estimate Index, double Truth)[] bounded = Array.FindAll(all, one => one.Index.HasErrorEstimate);
        return new(
            all.Select(one => one.Index.Value - one.Truth).RootMeanSquare(),
            bounded.Average(one => Math.Abs(one.Index.Value - one.Truth) <= one.Index.HalfWidth + Rounding ? 1 : 0),
            bounded.Select(one => one.Index.HalfWidth).RootMeanSquare(),
            (Process.GetCurrentProcess().TotalProcessorTime - start).TotalSeconds / seeds);
    }

    private static IEnumerable<string[]> Rows(string file, SensitivityModel model) =>
        File.ReadLines(Folder + file).Select(line => line.Split(',')).Where(cells => cells[0] == model.Name);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private sealed record Outcome(double Error, double Coverage, double HalfWidth, double Seconds);
}
