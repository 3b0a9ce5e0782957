using LatticeGen.Reports;

namespace LatticeGen;

/// <summary>A figure of a <see cref="ResultReport"/>, as an SVG picture that needs no other file.</summary>
public sealed class SvgFigure
{
    internal SvgFigure(string title, Markup markup) => (Title, Markup) = (title, markup);

    /// <summary>What it shows, such as "Histogram of sag". It is plain text, fit for an image's alt text once it is escaped.</summary>
    public string Title { get; }

    internal Markup Markup { get; }

    /// <summary>An output's histogram, with an interval on each bar. Values that it takes exactly are drawn as stems.</summary>
    /// <param name="name">The output's name. It is shown as text, whatever it holds.</param>
    /// <param name="output">Its distribution.</param>
    public static SvgFigure Histogram(string name, OutputDistribution output) => HistogramFigure.Draw(Outlined(name, output), name);

    /// <summary>An output's distribution function, in the band of its interval at each value.</summary>
    /// <inheritdoc cref="Histogram" path="/param"/>
    public static SvgFigure Cdf(string name, OutputDistribution output) => CdfFigure.Draw(Outlined(name, output), name);

    /// <summary>The first-order and total indices with their intervals, for the 12 inputs with the largest totals.</summary>
    /// <param name="name">The output's name. It is shown as text, whatever it holds.</param>
    /// <param name="indices">Its indices.</param>
    public static SvgFigure Sensitivity(string name, SobolIndices indices)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(indices);
        return SensitivityFigure.Draw(indices, name);
    }

    /// <summary>The shares of the 12 largest modes of failure.</summary>
    /// <param name="name">The name of what fails. It is shown as text, whatever it holds.</param>
    /// <param name="failure">A probability from <see cref="Reliability"/>, or from a study of failure.</param>
    public static SvgFigure FailureModes(string name, Estimate failure)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(failure);
        return ModesFigure.Draw(failure, name);
    }

    /// <summary>The svg element. It serves as a file, or within a page of your own.</summary>
    public string ToSvg() => Markup.ToString();

    /// <summary>Writes it in UTF-8, whole or not at all.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        TextFile.Write(path, [ToSvg()]);
    }

    /// <summary>The title.</summary>
    public override string ToString() => Title;

    private static Outline Outlined(string name, OutputDistribution output)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(output);
        return new(output);
    }
}
