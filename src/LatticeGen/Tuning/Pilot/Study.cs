using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What is known of the integrand in one form: which variables matter, their ends and jumps, and a control variate.</summary>
internal sealed class Study
{
    private const int MostLeading = 400, MostEnds = 32, MostSplit = 4, OutlineTerms = 64;

    // The most rows of a fit while forms compete, of the last fit, and of a chain.
    private const int MostAtFirst = 2000, MostPooled = 6000, MostChained = 20_000;

    // How much the weights go by what the control leaves, beside the whole integrand.
    private const double ByResidual = 0.7;

    // A control is judged on rows that it was fitted to, and costs a coefficient in each run, so it must cut the error this far.
    private const double ControlPays = 0.85;

    private readonly Pilot pilot;
    private readonly Scout scout;
    private readonly Mechanisms allowed;
    private readonly TuningData bare;
    private readonly Effects effects;
    private readonly string?[] fixedMaps;
    private readonly HashSet<int> periodic = [];
    private readonly List<Sample> samples = [], tails = [];
    private readonly Dictionary<int, Term[]> sampledRidges = [];
    private Polynomial[] controls = [];
    private double[] shares;

    /// <summary>Spends at most a budget on learning the variables, and what it can spare on looking at their ends and for jumps.</summary>
    public Study(Pilot pilot, Scout scout, Form form, Mechanisms allowed, Periodization? chosen, int budget, int spare)
    {
        (this.pilot, this.scout, this.allowed) = (pilot, scout, allowed);
        int d = pilot.Dimension;
        fixedMaps = [.. Enumerable.Repeat(chosen is null ? null : CoordinateMaps.NameOf(chosen), d)];
        bare = new(pilot.MeasureIsNormal, form, [.. Enumerable.Repeat(TuningData.NoMap, d)]);
        if (form.Edge is not null) fixedMaps[0] = bare.Maps[0] = TuningData.EdgeMap;

        MaySmooth = chosen is null && allowed.HasFlag(Mechanisms.SmoothMaps);
        bool looksAtEnds = chosen is null && allowed.HasFlag(Mechanisms.PeriodicEnds);
        bool looksForJumps = chosen is null && allowed.HasFlag(Mechanisms.Thresholds) && IsPlain && form.Reflections.Length == 0;
        int ends = looksAtEnds ? Math.Min(Math.Max(budget, spare) / 4 / Ends.Cost, Math.Min(d, MostEnds)) : 0;
        int endsFromBudget = Math.Min(ends * Ends.Cost, budget / 4), left = spare - (ends * Ends.Cost - endsFromBudget);
        int jumps = looksForJumps ? Math.Min(left / Jumps.Cost, Math.Min(d, MostSplit)) : 0;
        int probes = allowed.HasFlag(Mechanisms.LearnedWeights) ? budget - endsFromBudget : 0;
        effects = Effects.Measure(pilot, bare, probes, MostLeading, scout.Residuals);
        shares = effects.Shares(scout.Residuals);
        foreach ((int j, double place) in Jumps.Find(pilot, bare, effects.Leading[..jumps], scout.LivePlaces, scout.Residuals))
            fixedMaps[j] = TuningData.SplitAt(place);
        periodic = Ends.Periodic(pilot, bare, [.. effects.Leading.Where(j => fixedMaps[j] is null).Take(ends)], scout.Residuals);
    }

    public Form Form => bare.Form;

    public bool MaySmooth { get; }

    /// <summary>Whether only smooth maps on all variables will do, whatever a small trial says.</summary>
    public bool HasPoleAtCorner => MaySmooth && scout.HasPoleAtCorner && !Form.IsNormal;

    /// <summary>The variables that have a threshold, and so a map with a Jacobian under any recipe.</summary>
    public int Splits => fixedMaps.Count(map => map is not null && TuningData.SplitPlace(map) is not null);

    /// <summary>Whether the form has the measure's own variables, at most turned.</summary>
    public bool IsPlain => Form.IsNormal == pilot.MeasureIsNormal && !Form.HasWeights;

    /// <summary>The variables that a smooth map could serve, the weightiest first, down to a millionth of the first.</summary>
    public int[] Mappable
    {
        get
        {
            double least = 1e-6 * shares.Max();
            return [.. effects.Leading.Where(j => fixedMaps[j] is null && shares[j] > least).OrderByDescending(j => shares[j])];
        }
    }

    private bool FitsControls => pilot.Watch.Means is null;

    public bool IsAllSmooth(Recipe recipe) => recipe.Order >= 2 && recipe.Smooth >= Math.Max(1, Mappable.Length);

    public Trial Try(Recipe recipe, int points)
    {
        TuningData tuning = Tuning(recipe);
        Lattice lattice = pilot.Lattice(tuning, points);
        samples.Add(pilot.Evaluate(lattice.ShiftedBy(pilot.Draw(1, normal: false)[0]), tuning, effects.Leading));
        return new(this, recipe, samples[^1], new(lattice, tuning.Weights));
    }

    public void LookAtTails(int count)
    {
        if (FitsControls && allowed.HasFlag(Mechanisms.Polynomial))
            tails.Add(new Tails(pilot, bare, effects.Leading).OfEachVariable(count));
    }

    /// <summary>Samples the extremes of the sum that the integrand follows: a ridge's, or else its additive part.</summary>
    public void LookAtExtremes(int count, Trial trial)
    {
        int each = count / scout.Offsets.Length;
        if (!FitsControls || !allowed.HasFlag(Mechanisms.Polynomial) || each < 8) return;
        using FitData data = Pool(trial, MostAtFirst);
        var sampler = new Tails(pilot, bare, effects.Leading);
        for (int c = 0, bulk = data.Rows / scout.Offsets.Length; c < scout.Offsets.Length; c++)
        {
            var fit = new ControlFit(OutlineTerms, allowed, pilot.Cancellation) { Guess = controls[c].Inner };
            Polynomial outline = fit.Outline(data, Target(data, c));
            Sample? extremes = outline.Inner.Length == 0 ? sampler.OfSum(outline.Terms, each, bulk)
                : Form.IsNormal ? sampler.OfNormalRidge(outline.Inner, each, bulk)
                : sampler.OfSum(outline.Inner, each, bulk);
            if (extremes is null) continue;
            tails.Add(extremes);
            sampledRidges[c] = outline.Inner;
        }
    }

    /// <summary>Fits the controls. Only the last fit tries a chain, which takes long, and needs the variables in their order.</summary>
    public void Fit(int maxTerms, Trial trial, bool isLast = false)
    {
        if (!FitsControls) return;
        int terms = allowed.HasFlag(Mechanisms.Polynomial) ? (int)(maxTerms / Math.Sqrt(scout.Offsets.Length)) : 1;
        Mechanisms shapes = isLast && Form.Reflections.Length == 0 ? allowed : allowed & ~Mechanisms.Chain;
        using FitData data = Pool(trial, isLast ? MostPooled : MostAtFirst);
        var allData = new Lazy<FitData>(() => Pool(trial, MostChained));
        controls = [.. scout.Offsets.Select((offset, c) =>
        {
            // A ridge of normal variables is wild in tails that were not sampled, and nearly every run would miss that.
            Term[] sampled = sampledRidges.GetValueOrDefault(c, []);
            bool isUnsafe = isLast && Form.IsNormal && sampled.Length == 0;
            var fit = new ControlFit(terms, isUnsafe ? shapes & ~Mechanisms.Ridge : shapes, pilot.Cancellation) { Guess = sampled };
            return Best(fit.Candidates(data, allData, rows => Target(rows, c), offset), c, trial);
        })];
        if (allData.IsValueCreated) allData.Value.Dispose();
    }

    /// <summary>The trial with its errors under the present controls.</summary>
    public Trial Judge(Trial trial)
    {
        double[] with = Array.ConvertAll(Residuals(trial.Sample, _ => true), trial.Spectrum.Floor);
        double[][] whole = Residuals(trial.Sample, _ => false);
        double[] without = Array.ConvertAll(whole, trial.Spectrum.Floor);
        bool[] pays = [.. with.Zip(without, (a, b) => a < ControlPays * b)];

        // Where few points carry a sample, it has likely missed larger values, and its error is too good to be true.
        double Doubt(int c) => 1 + Math.Pow(8 / Math.Max(Scout.EffectiveCount(Array.ConvertAll(whole[c], Math.Abs)), 1), 2);
        return trial with
        {
            Controlled = pays,
            Uncontrolled = [.. without.Select((error, c) => Doubt(c) * error)],
            Errors = [.. with.Select((error, c) => Doubt(c) * (pays[c] ? error : without[c]))],
        };
    }

    /// <summary>Weighs the variables by what a trial's controls leave.</summary>
    public void Reweigh(Trial trial)
    {
        if (!effects.HasVariables) return;
        double[] left = effects.Shares(sample => Residuals(sample, c => trial.Controlled[c])), whole = effects.Shares(scout.Residuals);
        shares = [.. left.Zip(whole, (a, b) => ByResidual * a + (1 - ByResidual) * b)];
    }

    /// <summary>The whole tuning of a trial, but for its size.</summary>
    public TuningData Tuning(Trial trial) => Tuning(trial.Recipe) with
    {
        Offsets = pilot.Watch.Means ?? scout.Offsets,
        Controls = [.. controls.Select((_, c) => Control(c, trial.Controlled[c]).Renumbered(k => effects.Leading[k]))],
    };

    // A lattice does several times better than its floor on the integrand, but no better than chance on a fit's noise.
    private Polynomial Best(List<FittedControl> candidates, int component, Trial trial)
    {
        double Error(FittedControl candidate)
        {
            double[] left = trial.Sample.Residual(component, scout.Offsets[component], candidate.Polynomial, Form.IsNormal);
            return double.Hypot(trial.Spectrum.Floor(left), 2 * candidate.Noise / Math.Sqrt(trial.Sample.Count));
        }

        return (candidates.Count == 1 ? candidates[0] : candidates.MinBy(Error)!).Polynomial;
    }

    // A trial's sample, the latest of the others where that one is small, and the tails.
    private FitData Pool(Trial trial, int most)
    {
        int rows = 0;
        Sample[] latest = [trial.Sample, .. Enumerable.Reverse(samples).Where(sample => !ReferenceEquals(sample, trial.Sample))];
        Sample[] pooled = [.. latest.TakeWhile(sample => (rows += sample.Count) - sample.Count < most)];
        double share = Math.Min(1, (double)most / pooled.Sum(sample => sample.Count));
        IEnumerable<Sample> thinned = pooled.Select(sample => sample with { FittedRows = (int)Math.Ceiling(share * sample.Count) });
        return new([.. thinned, .. tails], Form.IsNormal) { Origin = k => effects.Leading[k] };
    }

    private double[] Target(FitData data, int component) =>
        [.. data.Arrange(sample => sample.Residual(component, scout.Offsets[component], null, Form.IsNormal))];

    private double[][] Residuals(Sample sample, Func<int, bool> controlled) =>
        [.. scout.Offsets.Select(
            (offset, c) => sample.Residual(c, offset, FitsControls ? Control(c, controlled(c)) : null, Form.IsNormal))];

    // Even without the rest, the constant keeps a Jacobian from multiplying the mean.
    private Polynomial Control(int component, bool whole) =>
        whole ? controls[component] : Polynomial.Constant(Dense.Round(Basis.Mean(controls[component], Form.IsNormal), 12));

    private TuningData Tuning(Recipe recipe)
    {
        string[] maps =
            [.. fixedMaps.Select(
                (map, j) => map ?? (periodic.Contains(j) || recipe == Recipe.Unfolded ? TuningData.NoMap : TuningData.Tent))];
        foreach (int j in Mappable.Take(recipe.Smooth))
            maps[j] = recipe.Order == 0 ? TuningData.Taper : CoordinateMaps.NameOf(Periodization.Korobov(recipe.Order));
        bool[] mapped = Array.ConvertAll(maps, CoordinateMaps.HasJacobian);
        bool few = mapped.Count(isMapped => isMapped) <= 8;
        return bare with { Maps = maps, Weights = LatticeWeights.Of(shares, j => few && mapped[j]), Alpha = IsAllSmooth(recipe) ? 2 : 1 };
    }
}
