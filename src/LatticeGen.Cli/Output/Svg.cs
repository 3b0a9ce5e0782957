using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace LatticeGen.Cli;

/// <summary>The look that all figures share. Each has a white ground of its own, so it reads on light and dark pages.</summary>
internal static class Svg
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    public static readonly OxyColor[] Colors = Array.ConvertAll(["#D55E00", "#0072B2", "#009E73", "#CC79A7", "#555555"], OxyColor.Parse);
    public static readonly MarkerType[] Markers =
        [MarkerType.Square, MarkerType.Circle, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Cross];

    public static Legend LegendBelow() => new()
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.BottomCenter,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendFontSize = 12,
        LegendItemSpacing = 14,
        LegendLineSpacing = 9,
        LegendSymbolLength = 20,
    };

    public static PlotModel Plot(string title, LinearAxis horizontal, LinearAxis vertical)
    {
        var plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            PlotMargins = new(66, 4, 12, 48),
        };
        horizontal.Position = AxisPosition.Bottom;
        foreach (LinearAxis axis in new[] { horizontal, vertical })
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.AxisTitleDistance) = (LineStyle.Solid, OxyColor.Parse("#E6E6E6"), 12);
            plot.Axes.Add(axis);
        }

        return plot;
    }

    public static string Grid(PlotModel[] plots, int columns, int width, int height)
    {
        (int wide, int high) = (columns * width, (plots.Length + columns - 1) / columns * height);
        var svg = new StringBuilder(
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" viewBox="0 0 {wide} {high}"><rect width="100%" height="100%" fill="white"/>""");
        for (int i = 0; i < plots.Length; i++)
        {
            string panel =
                new SvgExporter
                {
                    Width = width,
                    Height = height,
                    IsDocument = false,
                    UseVerticalTextAlignmentWorkaround = true,
                    TextMeasurer = new RoomyText()
                }.ExportToString(plots[i]);

            // Every export numbers its clip paths from 1, and ids must be unique in the whole figure.
            panel = panel[panel.IndexOf("<svg", StringComparison.Ordinal)..].Replace("id=\"clipPath", $"id=\"p{i}clip").Replace(
                "url(#clipPath", $"url(#p{i}clip");
            svg.Append($"""<g transform="translate({i % columns * width} {i / columns * height})">""" + panel + "</g>\n");
        }

        return svg.Append("</svg>").ToString();
    }

    // The viewer chooses the font, so text is given the room that a wide one needs.
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.6 * fontSize * text.Length, 0.8 * fontSize);
    }
}
