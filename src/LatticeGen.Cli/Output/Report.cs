using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace LatticeGen.Cli;

/// <summary>A command's result as one JSON object, printed as that or laid out for reading.</summary>
internal static class Report
{
    private const int ShownInCell = 8;

    /// <summary>JSON has no infinity, so a missing figure is null.</summary>
    public static JsonNode? Finite(double? value) => value is double number && double.IsFinite(number) ? number : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    /// <summary>n, d and z; for a polynomial lattice also the modulus, with its polynomials as z.</summary>
    public static JsonObject Of(PointSet lattice) => lattice is PolynomialLattice polynomial
        ? new() { ["n"] = lattice.N, ["d"] = lattice.Dimension, ["modulus"] = polynomial.Modulus, ["z"] = List(polynomial.Q, q => q) }
        : new() { ["n"] = lattice.N, ["d"] = lattice.Dimension, ["z"] = List(((Lattice)lattice).Z, z => z) };

    public static void AddSpace(JsonObject report, WeightedSpace space)
    {
        report["alpha"] = space.Alpha;
        if (space.GammaDecay is double decay) report["gammaDecay"] = decay;
        else report["weights"] = List(space.Weights, weight => weight);
        if (space is not KorobovSpace { OrderWeights: { } orders }) return;
        if (!orders.Values.IsEmpty) report["orderWeights"] = List(orders.Values, weight => weight);
        if (orders.FactorialPower != 0) report["factorialPower"] = orders.FactorialPower;
    }

    public static void AddError(JsonObject report, WeightedSpace space, PointSet lattice, CancellationToken cancellation)
    {
        ErrorAssessment error = lattice is Lattice ordinary
            ? ((KorobovSpace)space).AssessError(ordinary, cancellation)
            : ((WalshSpace)space).AssessError((PolynomialLattice)lattice, cancellation);
        AddSpace(report, space);
        report["error"] = error.Error;
        report["squaredError"] = error.SquaredError;
        report["isUpperBound"] = error.IsUpperBound;
    }

    public static void Print(Invocation call, JsonObject report)
    {
        if (call.Json)
        {
            call.Output.WriteLine(report.ToJsonString());
            return;
        }

        int width = report.Max(field => Label(field.Key).Length) + 2;
        foreach ((string name, JsonNode? value) in report)
        {
            if (value is JsonArray { Count: > 0 } rows && rows[0] is JsonObject) PrintTable(call.Output, rows);
            else call.Output.WriteLine(Label(name).PadRight(width) + Text(value, int.MaxValue));
        }
    }

    private static void PrintTable(TextWriter output, JsonArray rows)
    {
        Table table = new Table().Border(TableBorder.Markdown).AddColumns([.. rows[0]!.AsObject().Select(field => Label(field.Key))]);
        foreach (JsonNode? row in rows) table.AddRow(row!.AsObject().Select(field => new Text(Text(field.Value, ShownInCell))));
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new() { UseDefaultEnrichers = false },
            });
        console.Profile.Width = 200;
        console.Write(table);
        foreach (string line in text.ToString().TrimEnd().Split('\n')) output.WriteLine(line.TrimEnd());
        output.WriteLine();
    }

    private static string Label(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name).Replace('_', ' ');

    private static string Text(JsonNode? value, int most) => value switch
    {
        null => "none",
        JsonArray items => string.Join(",", items.Take(most).Select(item => Text(item, most))) + (items.Count > most ? ",..." : ""),
        _ =>
            value.GetValueKind() switch
            {
                JsonValueKind.True => "yes",
                JsonValueKind.False => "no",
                JsonValueKind.Number =>
                    value.ToString().Replace('E', 'e'),
                _ => value.ToString()
            },
    };
}
