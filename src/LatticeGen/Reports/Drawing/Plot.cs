namespace LatticeGen.Reports;

/// <summary>The frame of a figure with an output's values across and a probability up.</summary>
internal sealed class Plot(Canvas canvas, Scale across, Scale up)
{
    public const double Left = 70, Right = Canvas.Width - 24, Top = Canvas.HeadingHeight + 8, Base = Top + 180;

    public const double Bottom = Base + 2 * Canvas.LineHeight + 8;

    private const double TickLength = 4;

    // From the middle of a digit down to its baseline.
    private const double HalfDigit = 4.5;

    public double X(double value) => Left + (Right - Left) * across.Fraction(value);

    public double Y(double value) => Base + (Top - Base) * up.Fraction(value);

    /// <summary>Comes first, so that the grid lies under the data.</summary>
    public void DrawAxes(string name, string probability)
    {
        foreach (Tick tick in up.Ticks)
        {
            canvas.Line(Left, Y(tick.Value), Right, Y(tick.Value), Canvas.Faint);
            canvas.Text(Left - TickLength, Y(tick.Value) + HalfDigit, tick.Label, "end");
        }

        foreach (Tick tick in across.Ticks)
        {
            canvas.Line(X(tick.Value), Base, X(tick.Value), Base + TickLength, Canvas.Grey);
            canvas.Text(X(tick.Value), Base + Canvas.LineHeight, tick.Label, "middle");
        }

        canvas.Line(Left, Base, Right, Base, Canvas.Grey);

        // The heading has the name too, so one that is too long is not needed here.
        bool fits = Canvas.FontSize * UserText.Width(UserText.Printable(name) + across.Suffix) <= Right - Left;
        string title = (fits ? UserText.Name(name) : "value") + across.Suffix;
        canvas.Text((Left + Right) / 2, Base + 2 * Canvas.LineHeight + 2, title, "middle");
        Markup place = Markup.Of($"translate({Canvas.FontSize} {(Top + Base) / 2}) rotate(-90)");
        canvas.Add($"""<text transform="{place}" text-anchor="middle" fill="{Canvas.Ink}">{probability + up.Suffix}</text>""");
    }

    public void DrawInterval(double x, Bracket probability, double cap) =>
        canvas.ErrorBar((x, Y(probability.Lower), true), (x, Y(probability.Upper), up.Holds(probability.Upper)), isUpright: true, cap);
}
