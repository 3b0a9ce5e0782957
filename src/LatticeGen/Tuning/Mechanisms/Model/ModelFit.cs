using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A model that was trained on a fold, and judged on replications that it was not trained on.</summary>
/// <param name="Model">The network.</param>
/// <param name="Shares">For each component, how much of it to take off: 0 where it does not pay.</param>
/// <param name="Points">The size of a lattice that gives its mean well enough.</param>
internal sealed record ModelFit(Surrogate Model, double[] Shares, int Points)
{
    /// <summary>The most inputs of all examples together, which take four bytes each.</summary>
    public const int MostInputs = 1 << 24;

    private const int MostExamples = 1 << 18;

    // The error of the model's mean should be this share of what the model leaves.
    private const double MeanShare = 0.3;

    // A model that is partly noise does best if only some of it is taken off.
    private static readonly double[] Candidates = [1, 0.8, 0.5];

    /// <summary>Null where it pays for no component.</summary>
    public static ModelFit? Of(Fold fold, CancellationToken cancellation)
    {
        (TuningData tuning, int n) = (fold.Rule.Tuning, fold.Rule.MaxPoints);
        int room = Math.Min(MostExamples, MostInputs / TrainingSet.WidthFor(tuning));
        Lesson[] lessons = [.. fold.Lessons.Take(Math.Max(2, room / n))];
        TrainingSet[] sets = Array.ConvertAll(lessons, lesson => ExamplesOf(lesson, tuning, cancellation));
        int held = Training.HeldBack(sets.Length), inputs = ModelData.Inputs(tuning.Dimension, tuning.MeasureIsNormal);
        if (Training.Fit([.. sets[held..], .. fold.Earlier], sets[..held], inputs, fold.Seed, cancellation) is not { } model) return null;

        model = Training.Rounded(model);
        Spectrum[] strata = [.. fold.Rule.Strata.Select(lattice => new Spectrum(lattice, tuning.Weights))];
        Comparison[] all = [.. lessons.Zip(sets, (lesson, set) => new Comparison(fold.Plan, strata, lesson.Set, set, model, cancellation))];
        int most = ModelRun.MostPoints(inputs, n, fold.Replications);
        (double Share, double Growth)[] choices =
            [.. tuning.Offsets.Select((_, c) => Choose(all, held, c, (double)most / n, Math.Clamp(tuning.Rate, 0.6, 0.9)))];
        if (choices.All(choice => choice.Share == 0)) return null;

        // Sizes are halvings of the largest, so that folds share their lattices.
        int halvings = (int)Math.Log2(most / (n * Math.Max(4, choices.Max(choice => choice.Growth))));
        return new(model, Array.ConvertAll(choices, choice => choice.Share), most >> Math.Max(0, halvings));
    }

    /// <summary>For each component, what is left at each point of a replication. That is empty where the model is not used.</summary>
    public double[][] Leaves(Fold fold, Lesson lesson, CancellationToken cancellation)
    {
        var both = new Comparison(fold.Plan, [], lesson.Set, ExamplesOf(lesson, fold.Rule.Tuning, cancellation), Model, cancellation);
        return [.. Shares.Select((share, c) => share == 0 ? [] : both.Blend(c, share))];
    }

    // Where an offset or a control was added, a point of next to no weight has lost its value to rounding.
    private static TrainingSet ExamplesOf(Lesson lesson, TuningData tuning, CancellationToken cancellation)
    {
        double[][] controls = ControlStage.At(lesson.Set, tuning, cancellation).Controls;
        var examples = TrainingSet.Of(lesson.Set, tuning, Array.ConvertAll(lesson.Outputs, row => row.ToArray()), cancellation);
        double least = controls.Length > 0 || tuning.Offsets.Any(offset => offset != 0) ? 1e-10 : 1e-280;
        foreach (ref double weight in examples.Weights.AsSpan()) weight = weight < least ? 0 : weight;
        foreach ((int c, double[] values) in examples.Values.Index())
        {
            Columns.Affine(-tuning.Offsets[c], 1, values, values);
            if (controls.Length > 0) Columns.AddScaled(1, controls[c], values);
            for (int i = 0; i < values.Length; i++) values[i] = examples.Weights[i] == 0 ? 0 : values[i] / examples.Weights[i];
        }

        return examples;
    }

    // The model's mean has the plan's own error, which falls at some rate as its lattice grows.
    private static (double Share, double Growth) Choose(Comparison[] all, int held, int component, double mostGrowth, double rate)
    {
        Comparison[] judges = all[..held];
        double whole = Error(0), ofMean = Math.Pow(mostGrowth, -rate);
        (double share, double left) =
            Candidates.Select(own => (own, double.Hypot(Error(own) / whole, own * ofMean))).MinBy(pair => pair.Item2);
        double noise = judges.Average(judge => judge.Noise(component, share)) / held;

        // Both figures come from the same points, so only the part that the model changes is in doubt.
        bool pays = Judgement.Beats(left * left, 1, Math.Sqrt(noise * (1 - left * left))) && Steadies(all, component, share);
        return pays ? (share, Math.Min(mostGrowth, Math.Pow(share / (MeanShare * left), 1 / rate))) : (0, 0);

        double Error(double own) => judges.Select(judge => judge.Error(component, own)).Aggregate(double.Hypot);
    }

    // A spectrum does not hear what the lattice takes for a constant, but the replications' means show it.
    private static bool Steadies(Comparison[] all, int component, double share)
    {
        double Spread(double own) => Dense.Deviation(Array.ConvertAll(all, one => one.Blend(component, own).Average()));
        return all.Length < CrossFit.LeastSets / 2 || Spread(share) < Spread(0);
    }
}
