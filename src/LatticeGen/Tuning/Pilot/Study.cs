using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A periodization: Korobov's of an order on so many of the weightiest variables, and the tent or nothing on the rest.</summary>
internal readonly record struct Recipe(int Smooth, int Order);

/// <summary>A recipe, tried on one lattice. Its errors, one for each watched component, are those of one replication.</summary>
internal sealed record Trial(Study Study, Recipe Recipe, Sample Sample)
{
    public double[] Errors { get; init; } = [];

    /// <summary>For each component, whether its control lowers the error.</summary>
    public bool[] Controlled { get; init; } = [];
}

/// <summary>What is known of the integrand in one form: which variables matter, which are periodic, and a control variate.</summary>
internal sealed class Study
{
    private const int MostLeading = 400, MostSearched = 512, MostPooled = 6000;

    private readonly Pilot pilot;
    private readonly double[] offsets;
    private readonly Mechanisms allowed;
    private readonly Periodization? chosen;
    private readonly Effects effects;
    private readonly HashSet<int> periodic;
    private readonly List<Sample> samples = [];
    private Polynomial[]? controls;
    private double[] shares;

    public Study(Pilot pilot, Form form, double[] offsets, Mechanisms allowed, Periodization? chosen, int budget)
    {
        (this.pilot, Form, this.offsets, this.allowed, this.chosen) = (pilot, form, offsets, allowed, chosen);
        int d = pilot.Dimension;
        var bare = new TuningData(pilot.MeasureIsNormal, form, [.. Enumerable.Range(0, d).Select(j => IsEdge(j) ? TuningData.EdgeMap : TuningData.NoMap)]);
        int forEnds = allowed.HasFlag(Mechanisms.PeriodicEnds) && chosen is null ? Math.Min(budget / 4 / Ends.Cost, Math.Min(d, 32)) : 0;
        effects = Effects.Measure(pilot, bare, allowed.HasFlag(Mechanisms.LearnedWeights) ? budget - forEnds * Ends.Cost : 0, MostLeading, Plain);
        shares = effects.Shares(Plain);
        periodic = Ends.Periodic(pilot, bare, [.. effects.Leading.Where(j => !IsEdge(j)).Take(forEnds)], Plain);
    }

    public Form Form { get; }

    /// <summary>The variables that a smooth map could serve, the weightiest first, down to a millionth of the first.</summary>
    public int[] Mappable => [.. effects.Leading.Where(j => !IsEdge(j) && shares[j] > 1e-6 * shares.Max()).OrderByDescending(j => shares[j])];

    public Trial Try(Recipe recipe, int points)
    {
        TuningData tuning = Tuning(recipe);
        Sample sample = pilot.Evaluate(pilot.Lattice(tuning, points), tuning, effects.Leading);
        samples.Add(sample);
        return new(this, recipe, sample);
    }

    /// <summary>Makes a sample the latest.</summary>
    public void Prefer(Sample sample)
    {
        samples.Remove(sample);
        samples.Add(sample);
    }

    /// <summary>Fits the controls to the latest samples, and from then on weighs the variables by what the controls leave.</summary>
    public void Fit(int maxTerms)
    {
        int rows = 0;
        Sample pooled = Sample.Join([.. Enumerable.Reverse(samples).TakeWhile(sample => (rows += sample.Count) - sample.Count < MostPooled)]);
        if (pooled.Count > MostPooled) pooled = pooled.Thinned(MostPooled);
        var data = new FitData(pooled.Variables, pooled.Factors, Form.IsNormal);
        bool mayGrow = allowed.HasFlag(Mechanisms.Polynomial) && pilot.Watch.Means is null;
        int terms = mayGrow ? (int)(maxTerms / Math.Sqrt(offsets.Length)) : 1;
        controls = [.. Plain(pooled).Select(values => ControlFit.Of(data, values, terms, mayGrow && allowed.HasFlag(Mechanisms.Ridge), pilot.Cancellation))];
    }

    /// <summary>The trial with its errors under the present controls.</summary>
    public Trial Judge(Trial trial)
    {
        double[] with = Array.ConvertAll(Residuals(trial.Sample, _ => true), Spectrum.Floor);
        double[] without = Array.ConvertAll(Residuals(trial.Sample, _ => false), Spectrum.Floor);
        bool[] controlled = [.. with.Select((error, c) => error < 0.8 * without[c])];
        if (Knob.Trace) Console.WriteLine($"   {Describe()} {trial.Recipe} n={trial.Sample.Count} with {with[0]:e1} without {without[0]:e1} terms {controls![0].Terms.Length}+{controls[0].Inner.Length}");
        return trial with { Controlled = controlled, Errors = [.. with.Select((error, c) => controlled[c] ? error : without[c])] };
    }

    /// <summary>Weighs the variables by what a trial's controls leave.</summary>
    public void Reweigh(Trial trial)
    {
        if (effects.HasVariables && Knob.Get("reweigh", 1) > 0) shares = effects.Shares(sample => Residuals(sample, c => trial.Controlled[c]));
    }

    /// <summary>The whole tuning of a trial, but for its size.</summary>
    public TuningData Tuning(Trial trial)
    {
        if (pilot.Watch.Means is { } means) return Tuning(trial.Recipe) with { Offsets = means };
        Polynomial[] used = [.. offsets.Select((_, c) => Control(c, trial.Controlled[c]).Renumbered(k => effects.Leading[k]))];
        return Tuning(trial.Recipe) with { Offsets = offsets, Controls = used };
    }

    private string Describe() => $"{(Form.Edge is null ? "" : "edge" + Form.Edge.Terms.Length)} {(Form.Shift.Length > 0 ? "imp" : "")} {(Form.Tilts.Length > 0 ? "tilt" : "")} rot{Form.Reflections.Length} per{periodic.Count}";

    private bool IsEdge(int variable) => variable == 0 && Form.Edge is not null;

    private double[][] Plain(Sample sample) => [.. offsets.Select((offset, c) => sample.Residual(c, offset, null, Form.IsNormal))];

    private double[][] Residuals(Sample sample, Func<int, bool> controlled) =>
        [.. offsets.Select((offset, c) => sample.Residual(c, offset, pilot.Watch.Means is null ? Control(c, controlled(c)) : null, Form.IsNormal))];

    // Even without the rest, the constant keeps a Jacobian from multiplying the mean.
    private Polynomial Control(int component, bool whole) =>
        whole ? controls![component] : Polynomial.Constant(Dense.Round(Basis.Mean(controls![component], Form.IsNormal), 12));

    private TuningData Tuning(Recipe recipe)
    {
        HashSet<int> smooth = [.. Mappable.Take(recipe.Smooth)];
        string[] maps = [.. Enumerable.Range(0, shares.Length).Select(j =>
            IsEdge(j) ? TuningData.EdgeMap
            : chosen is not null ? CoordinateMaps.NameOf(chosen)
            : smooth.Contains(j) ? "korobov" + recipe.Order
            : periodic.Contains(j) ? TuningData.NoMap
            : TuningData.Tent)];
        double least = shares.OrderDescending().ElementAtOrDefault(MostSearched), floor = Knob.Get("floor", 1e-3) / shares.Length;
        double[] weights = [.. shares.Select((share, j) => share <= least && least > 0 && j >= MostSearched / 2 ? 0 : Weight(share + floor, CoordinateMaps.HasJacobian(maps[j]) && chosen is null))];
        return new(pilot.MeasureIsNormal, Form, maps) { Weights = weights, Alpha = Knob.Get("alpha", 1) };

        static double Weight(double share, bool hasJacobian) =>
            Dense.Round(Math.Sqrt(Math.Max(Knob.Get("scale", 0.1) * Math.Pow(share, Knob.Get("power", 0.5)), hasJacobian ? Knob.Get("jac", 0.1) : 0)), 3);
    }
}
