using System.Xml.Linq;

namespace LatticeGen.Tests;

/// <summary>Small results to draw, and a page's parts.</summary>
internal static class Samples
{
    /// <summary>Names that a study accepts.</summary>
    public static readonly string[] HostileNames =
    [
        "<script>alert(1)</script>", "\"><img src=x onerror=alert(1)>", "a&b &amp ]]> <!--", "x' onload='alert(1)",
        "</title></svg></style>", new('W', 100), "\u5FDC\u529B " + new string('\u7DDA', 60), "\u05E2\u05D5\u05DE\u05E1",
    ];

    public static IntegrationOptions Normal(int d, int budget = 2048) => Beam.Budget(budget) with { Measure = Measure.Gaussian(d) };

    /// <summary>The distribution of a function of one standard normal variable.</summary>
    public static OutputDistribution Of(Func<double, double> function, int budget = 2048) =>
        Uncertainty.Propagate(1, z => function(z[0]), Normal(1, budget));

    /// <summary>A study with hostile names for its inputs and outputs, whose calls fail with a hostile cause.</summary>
    public static Study HostileStudy()
    {
        var inputs = new Inputs([.. HostileNames.Select(name => (name, InputDistribution.Normal(0, 1)))]);
        Model model = Model.Of([HostileNames[4] + "!", HostileNames[6] + "!"], (x, _) => x[1] > 1.5
            ? throw new InvalidOperationException("</td><script>alert(2)</script>\0\u001B\u202E\uD800" + new string('x', 5000))
            : Task.FromResult(new[] { x.Sum(), Math.Max(x[0], 0) }));
        return new(inputs, model);
    }

    /// <summary>The page is XML too, so a strict parser shows that every tag is closed and every character allowed.</summary>
    public static XElement Parsed(this ResultReport report) => XDocument.Parse(report.ToHtml()).Root!;

    /// <summary>The cells of each row of the one table whose caption starts so.</summary>
    public static string[][] Table(this XElement page, string caption) =>
    [
        .. page.Descendants("table").Single(table => table.Element("caption")!.Value.StartsWith(caption, StringComparison.Ordinal))
            .Descendants("tr").Select(row => row.Elements().Select(cell => cell.Value).ToArray()),
    ];
}
