namespace LatticeGen.Reports;

/// <summary>A part of the page under a heading, with the warnings of the estimates that it shows.</summary>
internal sealed record Section(string Heading, Markup Body)
{
    public IReadOnlyList<Caution> Cautions { get; init; } = [];

    public static Markup Figures(params SvgFigure[] figures) =>
        Markup.Of($"""<div class="figures">{figures.Select(figure => figure.Markup)}</div>""");
}

/// <summary>The warnings of one estimate, and a phrase that says which.</summary>
internal readonly record struct Caution(string Where, EstimateWarnings Warnings);
