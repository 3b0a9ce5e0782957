using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static LatticeGen.Cli.Svg;

namespace LatticeGen.Cli;

/// <summary>The tool's figures.</summary>
internal static class Figures
{
    public static string Projection((double X, double Y)[] points, int first, int second)
    {
        PlotModel plot = Plot($"{points.Length} points", Unit($"coordinate {first}"), Unit($"coordinate {second}"));
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = Colors[1],
            MarkerSize = Math.Clamp(60 / Math.Sqrt(points.Length + 1), 0.5, 3.5),
        };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        plot.Series.Add(series);
        return Grid([plot], 1, 640, 655);

        static LinearAxis Unit(string title) => new() { Title = title, Minimum = -0.01, Maximum = 1.01, MajorStep = 0.2 };
    }

    public static string Histograms(ErrorSample[] samples) => Grid([.. samples.Select(sample =>
    {
        ErrorSample[] column = [.. samples.Where(other => other.N == sample.N)];
        PlotModel plot = Plot(
            $"{sample.Method}, N = {sample.N} (median {sample.Median:0.00})",
            new LinearAxis
            {
                Title = "log10 of the worst-case error e",
                Minimum = column.Min(s => s.Log10Errors.Min()) - 0.2,
                Maximum = column.Max(s => s.Log10Errors.Max()) + 0.2,
                MajorStep = 1,
            },
            new LinearAxis { Title = "share of draws", Minimum = 0, MaximumPadding = 0.05 });
        var series = new HistogramSeries
        {
            FillColor = sample.Method switch { "best of r" => Colors[0], "randomized CBC" => Colors[2], _ => Colors[4] },
            StrokeThickness = 0,
        };
        series.Items.AddRange(sample.Bins().Select(bin => new HistogramItem(bin.From, bin.To, bin.Share * (bin.To - bin.From), 0)));
        plot.Series.Add(series);
        return plot;
    })], 2, 480, 260);

    /// <summary>A panel for each function, from the curves of one dimension.</summary>
    public static string Convergence(Curve[] curves) =>
        Grid([.. curves.GroupBy(curve => curve.Function).Select(panel => ConvergencePanel([.. panel]))], 2, 500, 450);

    private static PlotModel ConvergencePanel(Curve[] curves)
    {
        Curve best = curves[0];
        PlotModel plot = Plot(
            $"{best.Function}, d = {best.D}",
            new LinearAxis
            {
                Title = "most points M",
                MajorStep = 1,
                MinorStep = 1,
                Minimum = 4.7,
                Maximum = 13.3,
                LabelFormatter = power => $"{Math.Pow(2, power)}",
            },
            new LinearAxis { Title = "log10 of the variance", MajorStep = 5, MinorStep = 1, MinimumPadding = 0.04, MaximumPadding = 0.04 });
        plot.Legends.Add(LegendBelow());
        for (int i = curves.Length - 1; i >= 0; i--)
        {
            string title = curves[i].Method == "deterministic CBC" ? "CBC, squared error" : curves[i].Method;
            var series = new LineSeries
            {
                Title = title,
                Color = Colors[i],
                MarkerFill = Colors[i],
                MarkerStroke = Colors[i],
                MarkerType = Markers[i],
                MarkerSize = 3.5,
                StrokeThickness = 1.5,
            };
            series.Points.AddRange(
                curves[i].Points.Where(point => point.Variance > 0).Select(
                    point => new DataPoint(Math.Log2(point.M), Math.Log10(point.Variance))));
            plot.Series.Add(series);
        }

        // The paper's slope, drawn two decades under the middle of the points that our own fit uses.
        double slope = Cli.Convergence.PaperSlope(best.D, best.Function);
        DataPoint[] fitted =
            [.. best.Points.Where(point => point.Variance >= Curve.Floor).Select(
                point => new DataPoint(Math.Log2(point.M), Math.Log10(point.Variance)))];
        (double x, double y) = (fitted.Average(point => point.X), fitted.Average(point => point.Y) - 2);
        var reference = new LineSeries
        {
            Title = $"paper's slope {slope:0.00}",
            Color = OxyColors.Black,
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.2,
        };
        reference.Points.AddRange(fitted.Select(point => new DataPoint(point.X, y + slope * Math.Log10(2) * (point.X - x))));
        plot.Series.Add(reference);
        return plot;
    }
}
