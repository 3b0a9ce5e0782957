namespace LatticeGen.Reports;

/// <summary>
/// One SVG picture, with a heading above and notes below. It has no ids and no style sheet, so any number of them can share a page.
/// </summary>
internal sealed class Canvas
{
    /// <summary>Narrow enough that its text is still read when it is shrunk to a phone's width.</summary>
    public const double Width = 420;

    public const double Margin = 6, FontSize = 13, LineHeight = 17, HeadingHeight = 30;

    // Colour-blind readers tell these apart, and the tint differs from the others in grey print too.
    public const string Blue = "#0072b2", Tint = "#a6cee8", Orange = "#e07b1a";

    public const string Ink = "#1c1c1c", Grey = "#555555", Faint = "#e3e3e3";

    public const string CutOff = "A line with no cap goes on beyond the figure.";

    private const double HeadingSize = 14, Cap = 3;

    // Bold letters are about so much wider.
    private const double Bold = 1.1;

    private const double Ems = (Width - 2 * Margin) / FontSize;

    private readonly List<Markup> shapes = [];

    public void Add(FormattableString shape) => shapes.Add(Markup.Of(shape));

    public void Text(double x, double baseline, string text, string anchor = "start", string color = Ink) =>
        Add($"""<text x="{x}" y="{baseline}" text-anchor="{anchor}" fill="{color}">{text}</text>""");

    public void Line(double x1, double y1, double x2, double y2, string color, double width = 1) =>
        Add($"""<path d="M{x1} {y1}L{x2} {y2}" stroke="{color}" stroke-width="{width}"/>""");

    /// <summary>Between two opposite corners. A pointer that rests on it shows the tip.</summary>
    public void Box(double x1, double y1, double x2, double y2, string color, string tip) =>
        Add($"""<path class="bar" d="M{x1} {y1}H{x2}V{y2}H{x1}Z" fill="{color}"><title>{tip}</title></path>""");

    /// <summary>An upright or a level interval, with a cap across each end that is not cut off.</summary>
    public void ErrorBar((double X, double Y, bool HasCap) from, (double X, double Y, bool HasCap) to, bool isUpright, double cap = Cap)
    {
        (double dx, double dy) = isUpright ? (Math.Min(cap, Cap), 0.0) : (0.0, cap);
        IEnumerable<Markup> caps = new[] { from, to }.Where(end => end.HasCap)
            .Select(end => Markup.Of($"M{end.X - dx} {end.Y - dy}L{end.X + dx} {end.Y + dy}"));
        Add($"""<path class="interval" d="M{from.X} {from.Y}L{to.X} {to.Y}{caps}" stroke="{Ink}"/>""");
    }

    /// <param name="kind">The heading's start, such as "Histogram of".</param>
    /// <param name="name">Its end, which is shortened to fit.</param>
    /// <param name="bottom">Where the shapes end.</param>
    /// <param name="notes">Sentences, which also describe the picture to a reader who cannot see it.</param>
    public SvgFigure Finish(string kind, string name, double bottom, IReadOnlyList<string> notes)
    {
        string title = $"{kind} {UserText.Name(name)}";
        string heading = $"{kind} {UserText.Fitted(name, Ems * FontSize / HeadingSize / Bold - UserText.Width(kind + " "))}";
        foreach (string line in notes.SelectMany(Wrapped)) Text(Margin, bottom += LineHeight, line, color: Grey);
        double height = bottom + LineHeight / 2;
        return new(title, Markup.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" role="img" width="{Width}" height="{height}" viewBox="0 0 {Width} {height}"
             font-family="Helvetica, Arial, sans-serif" font-size="{FontSize}">
            <title>{title}</title>
            <desc>{string.Join(' ', notes)}</desc>
            <rect width="100%" height="100%" fill="white"/>
            <text x="{Margin}" y="{LineHeight}" font-size="{HeadingSize}" font-weight="bold" fill="{Ink}">{heading}</text>
            {shapes}
            </svg>
            """));
    }

    private static IEnumerable<string> Wrapped(string note)
    {
        string line = "";
        foreach (string word in note.Split(' '))
        {
            bool fits = line.Length == 0 || UserText.Width($"{line} {word}") <= Ems;
            if (!fits) yield return line;
            line = fits ? $"{line} {word}".TrimStart() : word;
        }

        yield return line;
    }
}
