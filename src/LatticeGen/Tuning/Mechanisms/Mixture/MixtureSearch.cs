using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Looks for the integrand's mass in rounds, each drawn from a mixture that was fitted to all rounds before.</summary>
/// <remarks>It works in the holder's variables, as normal scores, so a rotation that has won serves it too.</remarks>
internal sealed class MixtureSearch
{
    // Of the job, the most that a search takes. It stops sooner once each number of its fit has so many points behind it.
    private const double Share = 0.33, Worth = 1;

    // A mixture must promise this share of the measure's variance or less, since a lattice gains less on what it leaves.
    private const double Promise = 0.7, Poor = 20, Enough = 1.5;

    // More components mean smaller lattices, which costs about this power of their number.
    private const double Splitting = 0.3;

    private const int MostRound = 2048, WideRounds = 2, FewHits = 3;
    private const double WideSpread = 2.5, LeastGuard = 0.03, Far = 1.3, Inner = 0.7;
    private const int MostWidened = 16;

    // Of a plan that is kept, the share for the integrands that it will meet later.
    private const double ReuseShare = 0.3;

    private const double Steep = 0.3, ClimbShare = 0.3, DescentShare = 0.5;
    private static readonly double[] Scales = [0.5, 0.55, 0.6, 0.68, 0.8];

    private readonly Survey survey;
    private readonly Pilot pilot;
    private readonly Pool pool;
    private readonly Form basis;
    private readonly int d, round, wanted, rows;
    private int wide;
    private Modes? modes;

    public MixtureSearch(Survey survey)
    {
        (this.survey, pilot, d, basis) = (survey, survey.Pilot, survey.Pilot.Dimension, survey.Holder.Tuning.Form with { IsNormal = true });
        pool = new(survey.Reading, d);
        round = Math.Min(Math.Min(pilot.Budget.TrialPoints, MostRound), Pool.Capacity / d / 8);
        wanted = (int)Math.Min(round / 5, 60 + 6 * d);
        rows = Math.Clamp(32 * d, 1024, 4096);
        foreach (Trial trial in new[] { survey.First, survey.Holder }.Distinct())
        {
            if (trial.Sample.Count <= Pool.Capacity / d / 4 && trial.Sample.Weights.All(weight => weight == 1))
                pool.Add(trial.Sample, Points(trial.Sample, trial.Tuning), new(IsNormal: true), trial.Sample.Count);
        }
    }

    private double[][] Turn => basis.Part<RotationPart>()?.Reflections ?? [];

    // A component needs a few points in each replication.
    private int MostClusters => Math.Max(2, pilot.Budget.FinalPoints / 8);

    /// <summary>The best mixture, or null where none promises to pay. It leaves the regions that it found with the survey.</summary>
    public TuningData? Run()
    {
        bool pays = Search();
        Aim aim = pool.Aim(0, 2 * rows);
        if (aim.Cloud is null || !(pays || survey.Reading.HasMargin)) return null;

        // A search that has not arrived is fitted as far as its points can say.
        if (aim.Effective < wanted / 2) aim = pool.Aim(Math.Min(aim.Hits - 1, wanted / 2), 2 * rows);
        MixtureFit[] fits =
            [.. Frames(aim).SelectMany(frame => MixtureFit.Candidates(frame, 0, MostClusters, pilot))];
        MixtureFit best = fits.MinBy(fit => Variance(fit, aim) * Math.Pow(fit.Count, Splitting))!;
        best = Scales.Select(scale => best with { Scale = scale }).MinBy(fit => Variance(fit, aim) * Math.Pow(fit.Scale, -0.5))!;
        MixtureFit finest = fits.Where(fit => fit.Frame == best.Frame).MaxBy(fit => fit.Clustering.Score)!;
        survey.Regions = Regions.Of(aim, finest, modes, InUserVariables);
        if (ModesBeat(best, aim)) return Plan(ByModes(aim));
        if (!pays || !(aim.Power < 1 || Pays(best, aim))) return null;
        return Plan(pilot.Budget.IsForReuse ? best.ToForm(best.Loosened(ReuseShare)) : Guarded(best, aim));
    }

    // Whether a mixture still promises to pay.
    private bool Search()
    {
        long end = pilot.Spent + Math.Min((long)(Share * pilot.Budget.Job), pilot.Left - pilot.Budget.TrialPoints);
        if (survey.Reading.HasMargin && d > 1) FindModes(end);
        int climbs = 0;
        bool isSteep = false;
        for (int clusters = 1; ;)
        {
            Aim aim = pool.Count == 0 ? new(null, [], 0, 0, false) : pool.Aim(wanted, rows);
            bool isThere = aim is { IsFinal: true, Power: 1 } && aim.Hits >= wanted;
            bool widens = aim.Hits < FewHits || ((!aim.IsFinal || aim.Hits < wanted) && wide < WideRounds);
            int size = isThere || widens ? round : Math.Min(round, 6 * wanted);
            if (!HasRoom(size, end)) return true;
            isSteep |= aim is { Fidelity: 1, Power: var power } && power < Steep && d <= Climbers.MostVariables
                && !survey.Reading.HasMargin;

            // At first only where there are several summits, and on arrival for any that the search has left behind.
            if (isSteep && climbs <= (isThere ? 1 : 0) && Climb((long)((end - pilot.Spent) * ClimbShare), least: 2 - climbs++)) continue;
            if (widens)
            {
                Draw(Widened(), size);
                wide++;
                continue;
            }

            MixtureFit fit = Frames(aim)
                .SelectMany(frame => MixtureFit.Candidates(frame, clusters * 2 / 3, Math.Min(2 * clusters + 2, 2 * MostClusters), pilot))
                .MaxBy(candidate => candidate.Score)!;
            clusters = fit.Count;
            if (isThere && !Pays(fit, aim)) return false;
            if (isThere && ModesBeat(fit, aim) && Variance(ByModes(aim), 0, aim) < Enough) return true;
            if (isThere && IsSettled(fit, aim)) return true;
            Draw(Guarded(fit, aim), size);
        }
    }

    // Wide rounds meet each mode about as often as any other, and so give the starts.
    private void FindModes(long end)
    {
        for (; wide < WideRounds && HasRoom(round, end - round); wide++) Draw(Widened(), round);
        if (pool.Count == 0) return;
        var search = new DesignPoints(pilot, basis, pilot.Spent + (long)(DescentShare * (end - pilot.Spent)));
        Cloud all = pool.Sizes(0);
        if (!search.Search(Enumerable.Range(0, all.Count).Where(i => double.IsFinite(all.Weights[i])).Select(all.Point)))
            survey.Warnings |= EstimateWarnings.FewPoints;
        if ((modes = search.Found) is null) return;
        if (HasRoom(round, end)) Draw(modes.ToForm([], loosening: 2), round);

        // Many slight bends add up, and can bring most of a boundary far nearer than its most likely point.
        if (d > MostWidened && HasRoom(round, end)) Draw(modes.Nearer(Inner).ToForm([], loosening: 4), round);
    }

    private bool HasRoom(int size, long end) => pilot.Spent + size <= end && pool.Count + size <= Pool.Capacity / d;

    private IEnumerable<Frame> Frames(Aim aim) => Frame.Of(aim.Cloud!, aim.Fidelity, modes?.Turn ?? []);

    // They were not fitted to the pool, so it does not flatter them.
    private bool ModesBeat(MixtureFit fit, Aim aim) => modes is not null && Variance(ByModes(aim), 0, aim) < Variance(fit, aim);

    private Form ByModes(Aim aim) =>
        modes!.ToForm(d <= MostWidened ? [MixtureComponent.Normal(LeastGuard, WideSpread)] : [], pilot.Budget.IsForReuse ? 3 : 1);

    // Whether it found a summit to climb.
    private bool Climb(long budget, int least)
    {
        var climbers = new Climbers(pool.Sizes(0), pool.Sparse(), least, budget);
        int before = pool.Count;
        while (climbers.Size > 0)
        {
            int first = pool.Count;
            Draw(climbers.Form, climbers.Size);
            climbers.Step(pool.Sizes(first));
        }

        return pool.Count > before;
    }

    // One more round cuts what chance adds to the variance, and costs its share of the evaluations that are left.
    private bool IsSettled(MixtureFit fit, Aim aim)
    {
        double variance = Variance(fit, aim), added = round / (1 + variance), chance = Chance(fit, aim) + 1 / Math.Sqrt(aim.Effective);
        return Worth * chance * (1 + 1 / variance) * added / (added + aim.Effective) < (double)round / (pilot.Budget.Job - pilot.Spent);
    }

    // The fewer points a fit rests on, the likelier it has missed a part.
    private Form Guarded(MixtureFit fit, Aim aim)
    {
        double share = Dense.Round(Math.Min(0.25, 1.5 / Math.Sqrt(aim.Effective)), 2);
        bool isFar = wide > 0 && d <= MostWidened && aim.Cloud!.Points.Sum(z => z * z) > Far * aim.Cloud.Points.Length;
        return fit.ToForm(share < LeastGuard ? [] : isFar ? [MixtureComponent.Normal(share, WideSpread)] : [fit.Around(share)]);
    }

    // Where the measure is uniform, what the first look missed is as likely inside the cube as at its faces.
    private Form Widened()
    {
        double[] shares = pilot.MeasureIsNormal || survey.Reading.HasMargin ? [0.1, 0.35, 0.35, 0.2] : [0.4, 0.3, 0.2, 0.1];
        return new Form(IsNormal: true).With(new MixturePart([], [.. shares.Zip([1, 1.7, WideSpread, 4], MixtureComponent.Normal)]));
    }

    // Where the measure itself is very poor, a fit that is no better is one that needs more rounds.
    private bool Pays(MixtureFit fit, Aim aim) => Variance(null, aim) is var plain && (plain > Poor
        || Variance(fit, aim) * Math.Pow(Math.Max(1, survey.Holder.LatticeGain), 0.5) < Promise * plain);

    // By how much a fit's logarithm of the second moment flatters it. A cloud has fewer points than the pool that judges it.
    private static double Chance(MixtureFit fit, Aim aim) => 1.5 * fit.Optimism * aim.Cloud!.Effective / aim.Effective;

    // That of one independent point, relative to the square of the integrand's mean size.
    private double Variance(MixtureFit? fit, Aim aim) =>
        Variance(fit?.ToForm() ?? new(IsNormal: true), fit is null ? 0 : Chance(fit, aim), aim);

    private double Variance(Form form, double chance, Aim aim)
    {
        double[] first = survey.Reading.Weighted(survey.First.Sample)[0];
        double signed = Dense.MeanSize(first) is > 0 and double size ? Math.Pow(Columns.Sum(first) / first.Length / size, 2) : 1;
        double moment = pool.SecondMoment(form, 1 << 12);
        return Math.Max(moment * Math.Exp(chance) - signed, moment / 100);
    }

    private TuningData Plan(Form own)
    {
        MixturePart part = own.Part<MixturePart>()!;
        double[][] turn = [.. Turn, .. own.Part<RotationPart>()?.Reflections ?? []];
        Form form = turn.Length == 0 ? basis.With(part) : basis.With(part).With(new RotationPart(turn));
        return Mixture.PlanFor(survey, form);
    }

    private void Draw(Form own, int size)
    {
        TuningData plan = Plan(own) with { Points = size, Maps = [.. Enumerable.Repeat(TuningData.NoMap, d)] };
        Sample sample = pilot.Explore(pilot.Uniforms(own.Strata(size)!.Sum()), plan);
        pool.Add(sample, Points(sample, plan), own, size);
    }

    private double[] Points(Sample sample, TuningData plan) => Reflections.TurnBack(Turn, pilot.Scores(sample.Set, plan), sample.Count);

    private double[] InUserVariables(double[] place)
    {
        var point = new ListedPoints(1, d, (_, y) => place.CopyTo(y));
        IEnumerable<BlockTransform> stages = TunedPipeline.Back(survey.Plain with { Form = basis }, pilot.Measure);
        return Array.ConvertAll(pilot.Variables(point, stages, [.. Enumerable.Range(0, d)]), column => column[0]);
    }
}
