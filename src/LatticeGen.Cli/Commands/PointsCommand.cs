using System.CommandLine;
using System.Globalization;

namespace LatticeGen.Cli;

internal sealed class PointsCommand : ToolCommand
{
    private const int MaxPlotted = 1 << 16;

    private static readonly Option<string> Method = Flags.Method(RuleOptions.SelectMethods);
    private static readonly Option<bool> Shift = new("--shift") { Description = "Shift at random, by --seed." };
    private static readonly Option<string> ShiftFile = Flags.Value("--shift-file", "path", "Shift by an LDData shiftmod1 file.");
    private static readonly Option<string> SaveShift = Flags.Value("--save-shift", "path", "Write the shift as an LDData shiftmod1 file.");
    private static readonly Option<bool> Tent = new("--tent") { Description = "Apply the tent transform, after any shift." };
    private static readonly Option<string> Count = Flags.Value("--count", "count", "Only the first so many points.");
    private static readonly Option<string> Output = Flags.Output("Write to a file in place of standard output.");
    private static readonly Option<string> Svg =
        Flags.Value("--svg", "path", $"Draw a 2-D projection, of at most {MaxPlotted} points, in place of the CSV.");
    private static readonly Option<string> Axes =
        Flags.Value("--axes", "i,j", "The coordinates that --svg shows, counted from 1. Default 1,2.");

    private readonly Argument<string> file = Flags.LatticeFile();

    public PointsCommand()
        : base(
            "points",
            "Print the points of a given or a newly selected lattice as CSV, or draw them.",
            "--n 233 --z 1,144 --shift --seed 1 --tent -o points.csv",
            [.. Flags.Selection, Flags.Z, Flags.Index, Method, Flags.Tau, Shift, ShiftFile, SaveShift, Tent, Count, Output, Svg, Axes]) =>
                Arguments.Add(file);

    public override void Execute(Invocation call)
    {
        (string? path, string? svg, string? shiftPath) = (call.OutputPath(Output), call.OutputPath(Svg), call.OutputPath(SaveShift));
        if (svg is null && path?.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) == true) (svg, path) = (path, null);
        if (svg is null) call.Refuse("without --svg", Axes);

        PointSet? given = RuleOptions.Given(call, file);
        if (given is not null)
            call.Refuse("with a given lattice", [.. RuleOptions.OfBestOfR, .. RuleOptions.OfSpace, Flags.MaxPoints, Flags.Tau, Method]);
        PointSet lattice = given ?? ProgressBar.While(
            "Selecting", _ => RuleOptions.Select(call, RuleOptions.Online(call, call.Choice(Method, RuleOptions.SelectMethods)).Source));
        double[]? shift = ReadShift(call, lattice);
        PointSet points = shift is null ? lattice : lattice is Lattice ordinary ? ordinary.WithShift(shift)
            : ((PolynomialLattice)lattice).WithShift(shift);
        int count = call.Size(Count) ?? points.N;
        if (count > points.N) throw new UsageException($"--count is {count}, but the lattice has {points.N} points.");

        if (svg is not null) Draw(call, svg, points, count);

        // Before the stream, whose reader may stop early.
        if (shiftPath is not null) LatticeFile.WriteShift(shiftPath, shift);
        if (call.DrewSeed) call.Errors.WriteLine($"latticegen: drew --seed {call.Seed}");
        if (path is not null) TextOutput.Write(path, writer => Print(call, writer, points, count));
        else if (svg is null) Print(call, call.Output, points, count);
        if (call.Json && (path ?? svg) is string written)
            Report.Print(call, new() { ["n"] = points.N, ["d"] = points.Dimension, ["file"] = written });
    }

    private static double[]? ReadShift(Invocation call, PointSet lattice)
    {
        if (call.Has(Shift)) call.Refuse("with --shift", ShiftFile);
        if (call.Text(ShiftFile) is string path) return LatticeFile.ReadShift(path, lattice.Dimension);
        if (!call.Has(Shift))
        {
            call.Refuse("without a shift", SaveShift);
            return null;
        }

        int index = call.Size(Flags.Index) ?? 0;
        return [.. lattice is Lattice ordinary
            ? new FixedRule(ordinary).Sample(call.Seed, index).Shift
            : new FixedPolynomialRule((PolynomialLattice)lattice).Sample(call.Seed, index).Shift];
    }

    private static IEnumerable<double[]> Rows(Invocation call, PointSet points, int count)
    {
        bool tent = call.Has(Tent);
        double[] row = new double[points.Dimension];
        for (PointEnumerator walk = points.GetEnumerator(); count-- > 0 && walk.MoveNext();)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            walk.Current.CopyTo(row);
            for (int j = 0; tent && j < row.Length; j++) row[j] = Periodization.Tent.Map(row[j], out _);
            yield return row;
        }
    }

    // Streams, so memory does not grow with the number of points.
    private static void Print(Invocation call, TextWriter writer, PointSet points, int count)
    {
        bool json = call.Json, first = true;
        Span<char> digits = stackalloc char[32];
        if (json) writer.Write($$"""{"n":{{points.N}},"d":{{points.Dimension}},"points":[""");
        foreach (double[] row in Rows(call, points, count))
        {
            if (json) writer.Write(first ? "[" : ",[");
            for (int j = 0; j < row.Length; j++)
            {
                if (j > 0) writer.Write(',');
                row[j].TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
                writer.Write(digits[..length]);
            }

            writer.Write(json ? ']' : '\n');
            first = false;
        }

        if (json) writer.WriteLine("]}");
    }

    private static void Draw(Invocation call, string path, PointSet points, int count)
    {
        if ((call.Sizes(Axes) ?? [1, 2]) is not [>= 1 and int x, >= 1 and int y] || Math.Max(x, y) > points.Dimension)
            throw new UsageException($"--svg needs two coordinates between 1 and d = {points.Dimension}, as in --axes 1,2.");
        if (count > MaxPlotted)
            throw new UsageException($"--svg draws at most {MaxPlotted} points, but there are {count}. Use a smaller rule, or --count.");
        string figure = Figures.Projection([.. Rows(call, points, count).Select(row => (row[x - 1], row[y - 1]))], x, y);
        TextOutput.Write(path, writer => writer.Write(figure));
    }
}
