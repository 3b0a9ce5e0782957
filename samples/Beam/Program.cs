// The study of docs/studies.md, from C#. With "python3" as its argument it calls beam.py; with none, the same model as a delegate.
using LatticeGen;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

string[] outputs = ["sag", "margin"];
Inputs inputs = Inputs.Load(Path.Combine(AppContext.BaseDirectory, "inputs.csv"));
Model model = args is [string python]
    ? Model.Command([python, Path.Combine(AppContext.BaseDirectory, "beam.py"), "{load}", "{length}", "{stiffness}", "{strength}"], outputs)
    : Model.Of(outputs, SolveAsync);

DirectoryInfo folder = Directory.CreateTempSubdirectory("beam");
var study = new Study(inputs, model) { JournalPath = Path.Combine(folder.FullName, "runs.csv"), Jobs = 8 };
var options = new IntegrationOptions { Seed = 1, MaxEvaluations = 500 };
Console.WriteLine($"The means:\n{await study.MeansAsync(options)}\n");

StudyResult means = await study.MeansAsync(options with { MaxEvaluations = 1000 });
Console.WriteLine($"With twice the budget, from the same journal:\n{means}\n");

StudyResult failure = await study.FailureProbabilityAsync("margin", 0, options with { MaxEvaluations = 2000 });
Console.WriteLine($"The probability that the margin is 0 or less:\n{failure}\n");
folder.Delete(recursive: true);

// The inputs are independent, so the mean sag is a product of their moments. The probability is a smooth double integral.
double exactSag = 10 * 8.02 * (1.0025 / 200) / (3 * 2e-5) / 1000;
double exactFailure = GaussLegendreRule.Integrate((t, length) =>
{
    double scale = 2 * Math.Sqrt(6) / Math.PI, load = 10 + scale * (t - MathNet.Numerics.Constants.EulerMascheroni);
    return Math.Exp(-t - Math.Exp(-t)) / 0.2 * Normal.CDF(250, 20, 5 * load * length);
}, -4, 40, 1.9, 2.1, 256);
Console.WriteLine($"Exact: a sag of {exactSag:F5}, a margin of 150, and a probability of {exactFailure:0.000e+0}.");
return Agrees(means["sag"], exactSag) && Agrees(means["margin"], 150) && Agrees(failure["margin"], exactFailure) ? 0 : 1;

static bool Agrees(Estimate estimate, double exact) => Math.Abs(estimate.Value - exact) < 3 * estimate.HalfWidth;

// It stands for a request to a server or a queue.
static async Task<double[]> SolveAsync(InputValues x, CancellationToken cancellation)
{
    await Task.Delay(1, cancellation);
    double sag = x["load"] * Math.Pow(x["length"], 3) / (3 * x["stiffness"] * 2e-5) / 1000;
    return [sag, x["strength"] - x["load"] * x["length"] / 2e-4 / 1000];
}
