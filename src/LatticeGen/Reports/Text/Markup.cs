using System.Globalization;
using System.Net;

namespace LatticeGen.Reports;

/// <summary>A piece of HTML or SVG. Whatever fills a hole of its template becomes text, unless it is markup itself.</summary>
internal sealed class Markup
{
    private readonly string source;

    private Markup(string source) => this.source = source;

    public static Markup Empty { get; } = new("");

    /// <summary>A double is taken for a length on the page, and keeps one decimal. Attributes must be quoted.</summary>
    public static Markup Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, Array.ConvertAll(template.GetArguments(), Filling)));

    public static Markup Lines(params IEnumerable<Markup> parts) => new(string.Join('\n', parts.Where(part => part.source.Length > 0)));

    public static Markup Words(IEnumerable<Markup> words) => new(string.Join(' ', words));

    /// <summary>Only for text that the library itself holds.</summary>
    public static Markup Verbatim(string source) => new(source);

    public static Markup Paragraph(string? text) => string.IsNullOrEmpty(text) ? Empty : Of($"<p>{text}</p>");

    public override string ToString() => source;

    private static object Filling(object? value) => value switch
    {
        Markup markup => markup.source,
        IEnumerable<Markup> parts => Lines(parts).source,
        double length => length.ToString("0.#", CultureInfo.InvariantCulture),
        _ => WebUtility.HtmlEncode(UserText.Printable(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
    };
}
