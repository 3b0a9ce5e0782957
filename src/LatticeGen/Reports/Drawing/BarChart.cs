namespace LatticeGen.Reports;

/// <summary>Level bars of shares, in groups. Each group's name has a line to itself, so long names need no margin.</summary>
internal sealed class BarChart(Canvas canvas, Scale scale)
{
    private const double Left = 16, Right = Canvas.Width - 62, Thickness = 13, BetweenBars = 1, BetweenGroups = 5, Swatch = 11;

    // From the foot of a bar or a line of text up to the baseline.
    private const double Descent = 2, UnderName = 4;

    /// <summary>Where the next thing goes.</summary>
    public double Bottom { get; private set; } = Canvas.HeadingHeight;

    public void DrawLegend(params (string Color, string Label)[] entries)
    {
        double x = Left;
        Bottom += Swatch;
        foreach ((string color, string label) in entries)
        {
            canvas.Add($"""<rect x="{x}" y="{Bottom - Swatch}" width="{Swatch}" height="{Swatch}" fill="{color}"/>""");
            canvas.Text(x + Swatch + UnderName, Bottom - 1, label);
            x += 2 * Swatch + Canvas.FontSize * UserText.Width(label);
        }

        Bottom += BetweenGroups;
    }

    public void DrawGroup(string name, params (Bracket Share, string Color, string Label)[] bars)
    {
        Bottom += Canvas.LineHeight;
        canvas.Text(Left, Bottom - UnderName, UserText.Fitted(name, (Canvas.Width - Left - Canvas.Margin) / Canvas.FontSize));
        double foot = Bottom + bars.Length * (Thickness + BetweenBars);
        foreach (Tick tick in scale.Ticks)
            canvas.Line(X(tick.Value), Bottom, X(tick.Value), foot, tick.Value == 0 ? Canvas.Grey : Canvas.Faint);
        foreach ((Bracket share, string color, string label) in bars) DrawBar(share, color, label);
        Bottom += BetweenGroups;
    }

    public void DrawAxis(string name)
    {
        canvas.Line(Left, Bottom, Right, Bottom, Canvas.Grey);
        Bottom += Canvas.LineHeight;
        foreach (Tick tick in scale.Ticks) canvas.Text(X(tick.Value), Bottom, tick.Label, "middle");
        Bottom += Canvas.LineHeight;
        canvas.Text((Left + Right) / 2, Bottom, name + scale.Suffix, "middle");
        Bottom += BetweenGroups;
    }

    private void DrawBar(Bracket share, string color, string label)
    {
        (double middle, double foot) = (Bottom + Thickness / 2, Bottom + Thickness);
        if (!double.IsNaN(share.Value))
        {
            canvas.Box(X(0), Bottom, X(share.Value), foot, color, label);
            if (share.Lower < share.Upper) canvas.ErrorBar(End(share.Lower), End(share.Upper), isUpright: false);
        }

        canvas.Text(Canvas.Width - Canvas.Margin, foot - Descent, label, "end", Canvas.Grey);
        Bottom = foot + BetweenBars;

        (double, double, bool) End(double value) => (X(value), middle, scale.Holds(value));
    }

    private double X(double value) => Left + (Right - Left) * scale.Fraction(value);
}
