using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Proposes the changes of variables that the first look at the integrand suggests.</summary>
internal sealed class Forms(Pilot pilot, Scout scout, Mechanisms mechanisms)
{
    // With fewer effective points than this, only an importance map is believed.
    private const double TooFew = 12;

    private readonly int d = pilot.Dimension;

    // A map that favours some places could starve a component that is not watched.
    private readonly Mechanisms allowed =
        pilot.Watch.Means is null
            ? mechanisms
            : mechanisms & ~(Mechanisms.Importance | Mechanisms.Tilt | Mechanisms.Edge | Mechanisms.Scores);

    // Where the first look saw next to nothing, finding the peak matters more than anything else in a small pilot.
    private int ImportanceBudget =>
        pilot.Share(0.2, scout.EffectivePoints < 0.1 * scout.Sample.Count ? (int)Math.Min(0.7 * pilot.Left, 1000) : 0, 1 << 15);

    public List<Form> Propose()
    {
        var singularities = new Singularities(pilot, scout);
        if (singularities.LosesMass) scout.Warnings |= EstimateWarnings.BoundaryLoss;
        scout.HasPoleAtCorner = Singularities.AtCorner(pilot, scout);
        List<Form> forms = singularities.Reaching(d) is { } reaching ? [reaching] : Suggested();
        return forms.ConvertAll(form => form with { Singular = singularities.AtZero });
    }

    private List<Form> Suggested()
    {
        var plain = new Form(pilot.MeasureIsNormal);
        bool isPeaked = scout.IsPeaked && (!pilot.IsSmall || scout.EffectivePoints < 0.175 * scout.Sample.Count);
        Form? importance = isPeaked && allowed.HasFlag(Mechanisms.Importance) ? Importance.For(pilot, scout).Fit(ImportanceBudget) : null;
        if (importance is null && scout.LivePoints == 0) return [plain];

        bool plainIsBlind = importance is not null
            && scout.EffectivePoints < Math.Max(Math.Min(TooFew, scout.Sample.Count / 8.0), scout.Sample.Count / 100.0);
        Form turned = importance is { Reflections: [] } && importance.Scales.All(scale => scale == 1) ? importance : plain;
        bool mayTurn = turned.IsNormal && d > 1 && (turned != plain || !plainIsBlind) && allowed.HasFlag(Mechanisms.Rotation);
        double[][] directions = mayTurn ? ActiveDirections.Find(pilot, turned, scout.Residuals) : [];

        Form?[] forms =
        [
            scout.Plateau is not null && allowed.HasFlag(Mechanisms.Edge) ? Edge(importance, directions) : null,
            directions.Length > 0 ? turned with { Reflections = Rotation.Onto(directions) } : null,
            importance,
            isPeaked && !plainIsBlind && !pilot.MeasureIsNormal && allowed.HasFlag(Mechanisms.Tilt) ? Tilted() : null,
            plainIsBlind && !SuggestsThreshold() ? null : plain,
            plainIsBlind || plain.IsNormal || pilot.IsSmall || !allowed.HasFlag(Mechanisms.Scores) ? null : new(IsNormal: true),
        ];
        return [.. forms.OfType<Form>()];
    }

    // Whether the points off the plateau all keep to one end of some variable, far beyond chance.
    private bool SuggestsThreshold()
    {
        if (scout.Plateau is null || scout.LivePoints < Math.Max(5, scout.Sample.Count / 20)) return false;
        int[] live = [.. Enumerable.Range(0, scout.Sample.Count).Where(i => !scout.IsOnPlateau(scout.Sample, i))];
        return scout.Sample.Variables.Any(column =>
        {
            double[] u = Array.ConvertAll(live, i => pilot.MeasureIsNormal ? NormalCdf.Of(column[i]) : column[i]);
            return Math.Pow(Math.Min(u.Max(), 1 - u.Min()), u.Length) < 5e-4;
        });
    }

    private Form? Edge(Form? importance, double[][] directions)
    {
        double live = (double)scout.LivePoints / scout.Sample.Count;
        bool isRare = scout.LivePoints < 4 * TooFew && importance is not null;
        if (!isRare && scout.Sample.Variables.Length < d) return null;
        double[] towards = isRare ? importance!.Shift : [.. scout.Sample.Variables.Select(LiveMean)];
        if (towards.All(x => x == 0)) return null;
        double distance = isRare ? Math.Sqrt(Dense.Dot(towards, towards)) : -StandardNormal.InverseCdf(live);

        // The leading gradient is far more exact than a mean, where they agree.
        double agreement = directions.Length > 0 ? Dense.Dot(directions[0], Dense.Normalized(towards)) : 0;
        if (Math.Abs(agreement) > 0.7) towards = Array.ConvertAll(directions[0], x => x * agreement);
        return new EdgeSearch(pilot, scout).Fit(towards, distance, directions, pilot.Share(0.3, 0, 1 << 15));

        double LiveMean(double[] column) =>
            column.Select((y, i) =>
                (pilot.MeasureIsNormal ? y : StandardNormal.InverseCdf(y)) * (scout.IsOnPlateau(scout.Sample, i) ? -live : 1 - live)).Sum();
    }

    // Each variable's tilt gives it the mean that it has under the integrand's magnitude, which is about 1/2 + ln(k) / 6.
    private Form? Tilted()
    {
        if (scout.Sample.Variables.Length < d) return null;
        double[] sizes = [.. Enumerable.Range(0, scout.Sample.Count).Select(i => scout.Magnitude(scout.Sample, i))];
        double largest = sizes.Max(), total = sizes.Sum(size => size / largest), noise = Math.Sqrt(1 / (12 * scout.EffectivePoints));
        double[] leans = [.. scout.Sample.Variables.Select(u => u.Select((x, i) => (x - 0.5) * (sizes[i] / largest)).Sum() / total)];
        double[] tilts =
            Array.ConvertAll(leans, lean => Math.Abs(lean) < 2 * noise ? 1 : Dense.Round(Math.Exp(6 * lean / (1 - 2 * lean * lean)), 4));
        return tilts.All(k => k == 1) ? null : new(IsNormal: false) { Tilts = tilts };
    }
}
