namespace LatticeGen.Reports;

/// <summary>Puts sections into one page that stands alone.</summary>
internal static class Document
{
    private const int LongestTitle = 200, LongestDescription = 2000, LongestLink = 48;

    // A shorter page needs no list of its sections.
    private const int LeastForContents = 5;

    // Names are escaped in any case. This has the browser refuse scripts and requests as well.
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static string Of(string title, string? description, string? facts, IReadOnlyList<Section> sections)
    {
        title = UserText.Name(title, LongestTitle);
        Markup described = string.IsNullOrEmpty(description)
            ? Markup.Empty
            : Markup.Of($"""<p class="description">{UserText.Name(description, LongestDescription)}</p>""");
        return Markup.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8"/>
            <meta http-equiv="Content-Security-Policy" content="{Markup.Verbatim(Policy)}"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            <meta name="generator" content="LatticeGen"/>
            <title>{title}</title>
            <link rel="icon" href="data:,"/>
            <style>
            {Markup.Verbatim(StyleSheet.Text)}
            </style>
            </head>
            <body>
            <header>
            <h1>{title}</h1>
            {Markup.Lines(described, Markup.Paragraph(facts), Contents(sections))}
            </header>
            <main>
            {sections.Select(Part)}
            </main>
            </body>
            </html>
            """).ToString();
    }

    private static Markup Contents(IReadOnlyList<Section> sections)
    {
        IEnumerable<Markup> links = sections.Select(
            (section, k) => Markup.Of($"""<li><a href="#part{k}">{UserText.Name(section.Heading, LongestLink)}</a></li>"""));
        return sections.Count < LeastForContents ? Markup.Empty : Markup.Of($"""<nav aria-label="Contents"><ul>{links}</ul></nav>""");
    }

    private static Markup Part(Section section, int place) => Markup.Of($"""
        <section aria-labelledby="part{place}">
        <h2 id="part{place}">{section.Heading}</h2>
        {section.Body}
        </section>
        """);
}
