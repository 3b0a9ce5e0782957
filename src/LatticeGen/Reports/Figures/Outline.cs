namespace LatticeGen.Reports;

/// <summary>The probability of a bin, less that of the atoms which are shown apart.</summary>
internal readonly record struct Bin(double Lower, double Upper, Bracket Probability);

/// <summary>An output's distribution, as much of it as its two figures show.</summary>
internal sealed class Outline
{
    // About one for every two pixels.
    private const int CurveSteps = 160;

    // Less is the rounding of a sum of weights.
    private const double Negligible = 1e-13;

    private readonly OutputDistribution output;

    public Outline(OutputDistribution output)
    {
        this.output = output;
        Atom[]? all = Reports.Atoms.All(output);
        Atoms = all ?? Reports.Atoms.Large(output);
        (Scale, double[] edges) = all is null
            ? Window.Binned(output, Atoms)
            : (Window.Around([.. all.Select(atom => atom.Value).Where(double.IsFinite)]), []);
        Bins = [.. edges.Zip(edges.Skip(1), BinBetween)];
    }

    public Scale Scale { get; }

    /// <summary>In order. Some may lie outside the scale.</summary>
    public Atom[] Atoms { get; }

    /// <summary>None where the atoms are all that was seen.</summary>
    public Bin[] Bins { get; }

    public string Confidence => Shown.Confidence(output.Mean);

    /// <summary>The distribution function across the scale, with the foot and the top of the jump at each atom.</summary>
    public (double Value, Bracket Probability)[] Curve()
    {
        IEnumerable<double> even = Enumerable.Range(0, CurveSteps + 1).Select(k => Scale.ValueAt((double)k / CurveSteps));
        double[] jumps = [.. Atoms.Select(atom => atom.Value).Where(Scale.Holds)];
        return
        [
            .. from value in even.Concat(jumps).Distinct().Order()
               from side in jumps.Contains(value) ? [Math.BitDecrement(value), value] : new[] { value }
               select (value, Bracket.OfProbability(output.Cdf(side))),
        ];
    }

    /// <summary>A sentence on what lies outside the scale, if anything does.</summary>
    public IEnumerable<string> Outside()
    {
        double below = output.Minimum <= Scale.Low ? output.Cdf(Scale.Low).Value : 0;
        double above = output.Maximum > Scale.High ? 1 - output.Cdf(Scale.High).Value : 0;
        List<string> sides = [];
        if (below > Negligible) sides.Add($"{Shown.Share(below)} lower");
        if (above > Negligible) sides.Add($"{Shown.Share(above)} higher");
        if (sides.Count > 0) yield return $"Not drawn: {string.Join(" and ", sides)}.";
    }

    // Atoms split a bin into pieces, whose intervals are added. That can only overstate the error.
    private Bin BinBetween(double lower, double upper)
    {
        double[] inside = [.. Atoms.Select(atom => atom.Value).Where(value => value > lower && value <= upper)];
        double[] edges = [.. inside.Concat(inside.Select(Math.BitDecrement)).Append(lower).Append(upper).Distinct().Order()];
        IEnumerable<HistogramBin> pieces = output.Histogram(edges).Where(piece => !inside.Contains(piece.Upper));
        Bracket sum = pieces.Aggregate(default(Bracket), (all, piece) => all + Bracket.OfProbability(piece.Probability));
        return new(lower, upper, sum.Within(0, 1));
    }
}
