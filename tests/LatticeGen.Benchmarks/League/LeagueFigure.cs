using LatticeGen.Cli;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace LatticeGen.Benchmarks;

/// <summary>A row for each problem, and a mark on it for each contestant's gain.</summary>
internal static class LeagueFigure
{
    public static string Of(Standing[] standings, Contestant[] contestants)
    {
        string[] rows = [.. standings.Select(standing => $"{standing.Problem.Name}, d = {standing.Problem.Dimension}")];
        double least = Math.Log10(standings.Min(standing => standing.Gains.Where(double.IsFinite).DefaultIfEmpty(1).Min()));
        var gain = new LinearAxis
        {
            Title = "variance of Sobol' points over ours (capped at 10,000)",
            Minimum = Math.Min(least, 0) - 0.2,
            Maximum = Math.Log10(League.Cap) + 0.2,
            MajorStep = 1,
            MinorStep = 1,
            LabelFormatter = power => $"{Math.Pow(10, power):#,0.##}",
        };
        var problems = new LinearAxis
        {
            Minimum = -0.7,
            Maximum = rows.Length - 0.3,
            MajorStep = 1,
            MinorStep = 1,
            StartPosition = 1,
            EndPosition = 0,
            LabelFormatter = row => rows[(int)Math.Round(row)],
        };
        PlotModel plot = Svg.Plot("Gain over scrambled Sobol' points at 262,144 evaluations", gain, problems);
        plot.PlotMargins = new(200, 4, 24, 48);
        plot.Annotations.Add(
            new LineAnnotation { Type = LineAnnotationType.Vertical, X = 0, Color = OxyColors.Black, LineStyle = LineStyle.Solid });
        plot.Legends.Add(Svg.LegendBelow());
        for (int c = 0; c < contestants.Length; c++)
        {
            int style = contestants.Length - 1 - c;
            var series = new ScatterSeries
            {
                Title = contestants[c].Name,
                MarkerType = Svg.Markers[style],
                MarkerFill = Svg.Colors[style],
                MarkerSize = 5,
            };
            series.Points.AddRange(
                standings.Select((standing, row) => new ScatterPoint(Math.Log10(Math.Min(standing.Gains[c], League.Cap)), row)));
            plot.Series.Add(series);
        }

        return Svg.Grid([plot], 1, 820, 140 + 22 * rows.Length);
    }
}
