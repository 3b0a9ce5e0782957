using LatticeGen.Cli;
using LatticeGen.TestHost;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace LatticeGen.Benchmarks;

/// <summary>A panel for each problem, with cost against tolerance.</summary>
internal static class MultilevelFigure
{
    private static readonly (string Name, Func<CostPoint, double> Cost)[] Ways =
        [("multilevel", point => point.Multilevel), ("one level", point => point.OneLevel),
            ("multilevel Monte Carlo", point => point.MonteCarlo)];

    public static string Of((Hierarchy Problem, CostPoint[] Points)[] curves) => Svg.Grid(Array.ConvertAll(curves, Panel), 2, 470, 400);

    private static PlotModel Panel((Hierarchy Problem, CostPoint[] Points) curve)
    {
        PlotModel plot = Svg.Plot(curve.Problem.Name, Powers("tolerance on the root-mean-square error"), Powers("cost, in steps or cells"));
        plot.Legends.Add(Svg.LegendBelow());
        foreach ((int k, (string name, Func<CostPoint, double> cost)) in Ways.Index())
        {
            var series = new LineSeries
            {
                Title = name,
                Color = Svg.Colors[k],
                MarkerType = Svg.Markers[k],
                MarkerFill = Svg.Colors[k],
                MarkerSize = 4,
            };
            series.Points.AddRange(curve.Points.Select(point => new DataPoint(Math.Log10(point.Tolerance), Math.Log10(cost(point)))));
            plot.Series.Add(series);
        }

        return plot;
    }

    private static LinearAxis Powers(string title) =>
        new()
        {
            Title = title,
            MajorStep = 1,
            MinorStep = 1,
            MinimumPadding = 0.06,
            MaximumPadding = 0.06,
            LabelFormatter = power => $"1e{power:F0}",
        };
}
