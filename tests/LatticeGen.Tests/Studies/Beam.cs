using System.Globalization;

namespace LatticeGen.Tests;

/// <summary>The model of the studies' tests: y = load length^2, with a normal load and a uniform length.</summary>
internal sealed class Beam
{
    public const string Sheet = "name,distribution\nload,\"normal(10, 2)\"\nlength,\"uniform(1, 3)\"\n";

    public const double Mean = 10 * 13 / 3.0;

    /// <summary>Where calls fail above a length of 2.8, which they do with probability 0.1.</summary>
    public const double MeanOfShort = 10 * (2.8 * 2.8 * 2.8 - 1) / 3 / 1.8;

    private int calls;

    public static Inputs Inputs { get; } = new(("load", InputDistribution.Normal(10, 2)), ("length", InputDistribution.Uniform(1, 3)));

    public static CultureInfo DecimalComma { get; } = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };

    public int Calls => calls;

    public static double Of(IReadOnlyList<double> x) => x[0] * x[1] * x[1];

    public static IntegrationOptions Budget(int evaluations) => new() { Seed = 1, MaxEvaluations = evaluations, Effort = Effort.Usual };

    /// <summary>Counts its calls.</summary>
    public Model Model(Func<InputValues, double>? function = null) => LatticeGen.Model.Of((x, _) =>
    {
        Interlocked.Increment(ref calls);
        return Task.FromResult((function ?? Of)(x));
    });

    public Study Study(string? journal, Func<InputValues, double>? function = null) =>
        new(Inputs, Model(function)) { JournalPath = journal };
}

/// <summary>A journal as a user's script sees it. Its cells must have no commas.</summary>
internal static class Rows
{
    public const int State = 1, Load = 2, Length = 3, Y = 4;

    public static string[][] Of(string path) => [.. File.ReadLines(path).Select(line => line.Split(','))];

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public static string Text(double value, string format = "R") => value.ToString(format, CultureInfo.InvariantCulture);

    public static void Write(string path, IEnumerable<string[]> rows, string separator = ",") =>
        File.WriteAllLines(path, rows.Select(row => string.Join(separator, row)));

    public static void Edit(string path, Action<string[][]> edit)
    {
        string[][] rows = Of(path);
        edit(rows);
        Write(path, rows);
    }

    /// <summary>Fills in the output of so many pending rows.</summary>
    public static void Fill(string path, Func<double[], double> model, int most = int.MaxValue) => Edit(path, rows =>
    {
        foreach (string[] row in rows.Where(row => row[State] == "pending").Take(most))
            row[Y] = Text(model([Number(row[Load]), Number(row[Length])]));
    });
}
