using LatticeGen.Core;

namespace LatticeGen;

/// <summary>All that is known of the integrand so far: the trials, the one that holds the title, and what was spent in vain.</summary>
internal sealed class Survey(Pilot pilot)
{
    private readonly List<Trial> trials = [];
    private readonly Dictionary<(ValueList<double> Weights, double Alpha, int Points), Spectrum> spectra = [];
    private readonly Dictionary<Form, double[]> effects = new(ReferenceEqualityComparer.Instance);
    private Trial? holder, whole;
    private long wasted, accounted;

    public Pilot Pilot => pilot;

    public Reading Reading => pilot.Reading;

    /// <summary>The plan that looks at nothing: the measure's own variables, under the tent or the user's periodization.</summary>
    public TuningData Plain { get; } = new(
        pilot.MeasureIsNormal, new(pilot.MeasureIsNormal),
        [.. Enumerable.Repeat(CoordinateMaps.NameOf(pilot.Periodization ?? Periodization.Tent), pilot.Dimension)])
    {
        Weights = [.. Enumerable.Range(1, pilot.Dimension).Select(MainEffects.PlainWeight)],
    };

    /// <summary>The trial of the plain plan.</summary>
    public Trial First => trials[0];

    public bool HasBegun => holder is not null;

    public Trial Holder => holder ?? throw new InvalidOperationException("There has been no trial.");

    /// <summary>The last holder that had a single lattice. A smoother map or a control can only build on such a one.</summary>
    public Trial Whole => whole ?? Holder;

    /// <summary>What the pilot has seen that no batch can make up for.</summary>
    public EstimateWarnings Warnings { get; set; }

    /// <summary>Where the integral lies, whichever plan wins.</summary>
    public RegionData[] Regions { get; set; } = [];

    /// <summary>The variables of <see cref="Whole"/>, the weightiest first.</summary>
    public int[] Leading
    {
        get
        {
            double[] shares = Shares(Whole.Tuning.Form);
            return [.. Enumerable.Range(0, shares.Length).OrderByDescending(j => shares[j])];
        }
    }

    public void Begin(TuningData plain)
    {
        Crown(Try(plain));
        Reading.Learn(First.Sample);
    }

    /// <summary>Evaluates a plan at the usual size of a trial, or at its own if that is larger.</summary>
    public Trial Try(TuningData plan)
    {
        plan = plan with { Points = (int)Math.Max(pilot.Budget.TrialPoints, Math.Min(plan.Points, pilot.Left)) };
        Spectrum[] strata =
            [.. (plan.Form.Strata(plan.Points) ?? [Primes.AtMost(plan.Points)]).Where(n => n > 0).Select(n => For(plan, n))];
        PointSet[] sets = Array.ConvertAll(strata, stratum => (PointSet)stratum.Lattice.ShiftedBy(pilot.Draw(1, normal: false)[0]));
        Sample sample = pilot.Evaluate(sets.Length == 1 ? sets[0] : new StackedPoints(sets), plan);
        if (holder?.Tuning.Controls is null or []) Reading.Rescale(sample);
        trials.Add(new(plan, sample, new(strata, new(plan, sample.Set, sample.Factors, pilot.Cancellation)), Reading));
        return trials[^1];
    }

    public void Crown(Trial winner) =>
        (holder, whole, accounted) = (winner, winner.Tuning.Form.Strata(winner.Tuning.Points) is null ? winner : whole, pilot.Spent);

    /// <summary>Counts what was spent since the last win as lost.</summary>
    public void WriteOff() => (wasted, accounted) = (wasted + pilot.Spent - accounted, pilot.Spent);

    /// <summary>Whether so many probes and then a trial are affordable, if there is no evidence that they will pay.</summary>
    public bool MayRisk(long probes = 0) =>
        probes + pilot.Budget.TrialPoints <= Math.Min(pilot.Left, pilot.Budget.Risk - wasted - (pilot.Spent - accounted));

    /// <summary>Whether a proposal took the title.</summary>
    public bool Holds(TuningData proposal) =>
        ReferenceEquals(Holder.Tuning.Form, proposal.Form) && ReferenceEquals(Holder.Tuning.Maps, proposal.Maps)
        && ReferenceEquals(Holder.Tuning.Controls, proposal.Controls);

    public IEnumerable<Trial> TrialsOf(Form form) => trials.Where(trial => ReferenceEquals(trial.Tuning.Form, form));

    /// <summary>Each of a form's variables' share of the variance, as far as its first trial shows. They sum to 1.</summary>
    public double[] Shares(Form form)
    {
        if (effects.TryGetValue(form, out double[]? known)) return known;
        return TrialsOf(form).FirstOrDefault() is { } trial
            ? effects[form] = MainEffects.Shares(pilot, trial)
            : MainEffects.PriorShares(pilot.Dimension);
    }

    /// <summary>Takes a form's shares from a source that knows more than one trial will.</summary>
    public void KnowShares(Form form, double[] shares) => effects[form] = shares;

    /// <summary>The plan of <see cref="Whole"/> with other maps on some variables.</summary>
    public TuningData WithMaps(IEnumerable<(int Variable, string Map)> changes)
    {
        string[] maps = [.. Whole.Tuning.Maps];
        foreach ((int variable, string map) in changes) maps[variable] = map;
        return Whole.Tuning with { Maps = maps };
    }

    /// <summary>For each watched component, the integrand less its offset at some points of the cube.</summary>
    public double[][] ValuesAt(int count, PointWriter places) => Reading.Weighted(pilot.Explore(
        new ListedPoints(count, pilot.Dimension, places), Plain with { Maps = Array.ConvertAll(Plain.Maps, _ => TuningData.NoMap) }));

    /// <summary>A few points of the cube from the first look, off any plateau if it can.</summary>
    public double[][] LivePlaces(int count) =>
    [
        .. Scattered(First.Sample.Count).OrderBy(i => Reading.IsOnPlateau(First.Sample, i)).Take(count).Select(i =>
        {
            double[] place = new double[pilot.Dimension];
            First.Sample.Set.GetPoint(i, place);
            (pilot.Periodization ?? Periodization.Tent).Apply(place, new double[place.Length]);
            return place;
        }),
    ];

    // Neighbours in a lattice are alike in its first coordinate, so the steps are near the golden section.
    private static IEnumerable<int> Scattered(int prime) => Enumerable.Range(0, prime).Select(i => (int)(i * (prime * 8L / 13) % prime));

    private Spectrum For(TuningData plan, int points)
    {
        var key = (new ValueList<double>(plan.Weights), plan.Alpha, points);
        if (spectra.TryGetValue(key, out Spectrum? known)) return known;
        TuningData single = plan with { Form = new(plan.Form.IsNormal), Points = points };
        return spectra[key] = new(new(TunedLattices.Select(single, pilot.Threads, pilot.Cancellation)[0]), plan.Weights);
    }
}
