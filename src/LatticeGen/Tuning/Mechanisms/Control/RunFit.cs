using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A polynomial from a run's own values, kept if it cuts the lattice's error on a replication that it has not seen.</summary>
internal sealed class RunFit(TuningData tuning, CancellationToken cancellation)
{
    private const int MostComponents = 4, MostValues = 1 << 20, MostSets = 4096, LeastPoints = 29;

    // High powers of a normal variable have their mean in tails that no replication meets.
    private const int NormalDegree = 4, UniformDegree = 14;

    // A small fit goes first, and a large one follows only if that helped.
    private static readonly (int Rows, int Terms)[] Sizes = [(2048, 60), (16384, 300)];

    // What a fit may leave of the error.
    private const double Helps = 0.95, Pays = 0.9;

    private readonly bool isNormal = tuning.Form.IsNormal;
    private readonly int[] leading =
        [.. Enumerable.Range(0, tuning.Dimension).OrderByDescending(j => tuning.Weights[j]).Take(Control.MostVariables)];

    /// <summary>Whether a batch can keep its values, and has enough of them. Usual effort spares a tolerance the work.</summary>
    public static bool Suits(BatchShape batch) =>
        batch is { Components: <= MostComponents, Points: >= LeastPoints, Replications: >= CrossFit.LeastSets and <= MostSets }
        && batch.Values <= MostValues && (!batch.Options.HasTolerance || batch.Options.Effort == Effort.Thorough);

    public FoldControl? Of(Fold fold)
    {
        Lazy<FitRows>[] rows = Array.ConvertAll(fold.Lessons, lesson => new Lazy<FitRows>(() => Rows(lesson.Set, lesson.Outputs)));
        Polynomial?[] fits = [.. Fit(rows, new(fold.Rule.Strata[0], tuning.Weights)).Select(fit => fit?.Renumbered(k => leading[k]))];
        if (fits.All(fit => fit is null)) return null;
        ControlStage?[] stages = Array.ConvertAll(fits, fit => fit is null ? null : new ControlStage([fit], tuning.Form));
        Polynomial[] sums = [.. fits.Select((fit, c) => (tuning.Controls.ElementAtOrDefault(c) ?? new([])).Plus(fit?.Terms ?? []))];
        return new(
            (set, _, token) => Array.ConvertAll(stages, stage => stage is null ? 0 : Mean(set, stage, token)),
            tuning with { Controls = sums });
    }

    private Polynomial?[] Fit(Lazy<FitRows>[] sets, Spectrum spectrum)
    {
        var fits = new Polynomial?[tuning.Offsets.Length];
        int points = spectrum.Lattice.N;
        FitRows held = sets[0].Value;
        foreach (int c in Enumerable.Range(0, fits.Length))
        {
            double whole = spectrum.Floor(held.Targets[c]), best = Pays;
            for (int size = 0; size < Sizes.Length && (size == 0 || Sizes[size - 1].Rows < points * (sets.Length - 1)); size++)
            {
                (int rows, int terms) = Sizes[size];
                FitRows[] used = [.. sets.Skip(1).Take((rows + points - 1) / points).Select(set => set.Value)];
                used = Array.ConvertAll(used, own => own with { Used = Math.Min(points, rows / used.Length) });
                using var data = new FitData(used, isNormal) { MaxDegree = isNormal ? NormalDegree : UniformDegree };

                // A ridge is wild in the corners and tails that only a pilot samples.
                Polynomial fit = new ControlFit(terms, cancellation) { Guess = null }.Of(data, c);
                double left = spectrum.Floor(held.Residual(c, fit, isNormal)) / whole;
                if (left < best && Steadies(fit, c, [held, .. used])) (fits[c], best) = (fit, left);
                if (!(left < Helps)) break;
            }
        }

        return fits;
    }

    // A spectrum does not hear a term that the lattice takes for a constant, but the replications' means show it.
    private bool Steadies(Polynomial fit, int component, FitRows[] sets) => sets.Length < CrossFit.LeastSets / 2
        || Dense.Deviation(Array.ConvertAll(sets, set => set.Residual(component, fit, isNormal).Average()))
            < Dense.Deviation(Array.ConvertAll(sets, set => set.Targets[component].Average()));

    // Less these constants, a value is the control's factor times a function of the variables.
    private FitRows Rows(PointSet set, double[][] outputs)
    {
        double[][] columns = Array.ConvertAll(leading, _ => GC.AllocateUninitializedArray<double>(set.N));
        double[] factors = new double[set.N];
        Visit(set, new([], tuning.Form), (ref Block block) =>
        {
            for (int k = 0; k < leading.Length; k++) block[leading[k]].CopyTo(columns[k].AsSpan(block.First));
            block.Note(TunedPipeline.FactorNote).CopyTo(factors.AsSpan(block.First));
        }, cancellation);
        double Level(int c) => tuning.Offsets[c] + (tuning.Controls.Length == 0 ? 0 : Basis.Mean(tuning.Controls[c], isNormal));
        return new(columns, factors,
            [.. tuning.Offsets.Select((_, c) => Level(c)).Zip(outputs, (level, row) => Array.ConvertAll(row, x => x - level))]);
    }

    private double Mean(PointSet set, ControlStage stage, CancellationToken token)
    {
        DoubleDouble sum = 0;
        Visit(set, stage, (ref Block block) => sum += Columns.Sum(block.Note(TunedPipeline.FirstControlNote)), token);
        return (sum / set.N).Hi;
    }

    private void Visit(PointSet set, ControlStage stage, BlockVisitor visitor, CancellationToken token) =>
        TunedPipeline.Visit(set, [.. TunedPipeline.Front(tuning), stage], visitor, token);
}
