using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace LatticeGen.Tests;

/// <summary>Reads a figure as a person does: positions become values by the labels on its axes.</summary>
internal sealed class Drawing(SvgFigure figure)
{
    private readonly XElement root = XElement.Parse(figure.ToSvg());

    public string Notes => Named("desc").Single().Value;

    public string[] Texts => [.. Named("text").Select(text => text.Value)];

    public string AxisName => Anchored("middle").Last(text => text.Attribute("transform") is null).Value;

    /// <summary>Two opposite corners of each bar and stem.</summary>
    public (double X1, double Y1, double X2, double Y2)[] Bars => [.. Shapes("bar").Select(p => (p[0], p[1], p[2], p[3]))];

    /// <summary>The two ends of each error bar.</summary>
    public (double X1, double Y1, double X2, double Y2)[] Intervals => [.. Shapes("interval").Select(p => (p[0], p[1], p[2], p[3]))];

    /// <summary>The upper edge of the band from the left, and then its lower edge from the right.</summary>
    public double[][] Band => [.. Numbers(Named("polygon").Single().Attribute("points")!.Value).Chunk(2)];

    public double Across(double x) => Read(x, Ticks("middle", "x"));

    public double LogAcross(double x) => Math.Exp(Read(x, [.. Ticks("middle", "x").Select(tick => (tick.Place, Math.Log(tick.Value)))]));

    // A label's baseline lies half a digit below its line.
    public double Up(double y) => Read(y + 4.5, Ticks("end", "y"));

    private static double Read(double place, (double Place, double Value)[] ticks) =>
        ticks[0].Value + (place - ticks[0].Place) / (ticks[^1].Place - ticks[0].Place) * (ticks[^1].Value - ticks[0].Value);

    private static double[] Numbers(string text) => [.. Regex.Matches(text, @"-?[\d.]+").Select(number => Rows.Number(number.Value))];

    private (double Place, double Value)[] Ticks(string anchor, string coordinate) =>
    [
        .. from text in Anchored(anchor)
           where double.TryParse(text.Value, CultureInfo.InvariantCulture, out _)
           select ((double)text.Attribute(coordinate)!, Rows.Number(text.Value)),
    ];

    private IEnumerable<double[]> Shapes(string kind) =>
        Named("path").Where(path => (string?)path.Attribute("class") == kind).Select(path => Numbers(path.Attribute("d")!.Value));

    private IEnumerable<XElement> Anchored(string anchor) => Named("text").Where(text => (string?)text.Attribute("text-anchor") == anchor);

    private IEnumerable<XElement> Named(string name) => root.Descendants(root.Name.Namespace + name);
}
