using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A control variate that costs no evaluation: each half of the replications takes a polynomial that was fitted to the other
/// half, if that cut the lattice's error on a replication which it had not seen. So the estimate stays unbiased.
/// </summary>
internal sealed class CrossFit(TuningData tuning, Lattice lattice, CancellationToken cancellation) : IWaveControl
{
    private const int MostComponents = 4, MostValues = 1 << 20, LeastSets = 8, LeastPoints = 29;

    // High powers of a normal variable have their mean in tails that no replication meets.
    private const int NormalDegree = 4, UniformDegree = 14;

    // A small fit goes first, and a large one follows only if that helped.
    private static readonly (int Rows, int Terms)[] Sizes = [(2048, 60), (16384, 300)];

    // What a fit may leave of the error.
    private const double Helps = 0.95, Pays = 0.9;

    private readonly bool isNormal = tuning.Form.IsNormal;
    private readonly int[] leading =
        [.. Enumerable.Range(0, tuning.Dimension).OrderByDescending(j => tuning.Weights[j]).Take(Control.MostVariables)];

    /// <summary>Whether a batch of these sizes can keep its values, and has enough of them.</summary>
    public static bool Suits(int components, int points, int replications) =>
        components <= MostComponents && points >= LeastPoints && replications is >= LeastSets and <= 4096
        && (long)points * replications * components <= MostValues;

    /// <summary>Null where the tuning is from a release that had no such control, or has a lattice for each stratum.</summary>
    public static CrossFit? For(TuningData tuning, GeneratingVector vector, int replications, CancellationToken cancellation) =>
        tuning.Version > 1 && tuning.Form.Strata(tuning.Points) is null && Suits(tuning.Offsets.Length, tuning.Points, replications)
            ? new(tuning, new(vector), cancellation)
            : null;

    public double[][] Corrections(PointSet[] sets, double[][][] values)
    {
        double[][] corrections = Array.ConvertAll(values, outputs => new double[outputs.Length]);
        if (sets.Length < LeastSets) return corrections;
        var spectrum = new Spectrum(lattice, tuning.Weights);
        int[][] halves = [.. Enumerable.Range(0, sets.Length).GroupBy(s => s % 2).Select(half => half.ToArray())];
        int[] varying = [.. Enumerable.Range(0, tuning.Controls.Length).Where(c => !tuning.Controls[c].IsConstant)];
        for (int half = 0; half < 2; half++)
        {
            Polynomial?[] fits = Fit([.. halves[half].Select(s => new Lazy<FitRows>(() => Rows(sets[s], values[s])))], spectrum);
            foreach (int c in Enumerable.Range(0, fits.Length).Where(c => fits[c] is not null))
            {
                var stage = new ControlStage([fits[c]!.Renumbered(k => leading[k])], tuning.Form);
                foreach (int s in halves[1 - half])
                {
                    corrections[s][c] = Mean(sets[s], stage);
                    if (varying.Contains(c)) corrections[s][fits.Length + Array.IndexOf(varying, c)] = corrections[s][c];
                }
            }
        }

        return corrections;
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
    private bool Steadies(Polynomial fit, int component, FitRows[] sets) => sets.Length < LeastSets / 2
        || Dense.Deviation(Array.ConvertAll(sets, set => set.Residual(component, fit, isNormal).Average()))
            <  Dense.Deviation(Array.ConvertAll(sets, set => set.Targets[component].Average()));

    // Less these constants, a value is the control's factor times a function of the variables.
    private FitRows Rows(PointSet set, double[][] outputs)
    {
        double[][] columns = Array.ConvertAll(leading, _ => GC.AllocateUninitializedArray<double>(set.N));
        double[] factors = new double[set.N];
        Visit(set, new([], tuning.Form), (ref Block block) =>
        {
            for (int k = 0; k < leading.Length; k++) block[leading[k]].CopyTo(columns[k].AsSpan(block.First));
            block.Note(TunedPipeline.FactorNote).CopyTo(factors.AsSpan(block.First));
        });
        double Level(int c) => tuning.Offsets[c] + (tuning.Controls.Length == 0 ? 0 : Basis.Mean(tuning.Controls[c], isNormal));
        return new(columns, factors,
            [.. tuning.Offsets.Select((_, c) => Level(c)).Zip(outputs, (level, row) => Array.ConvertAll(row, x => x - level))]);
    }

    private double Mean(PointSet set, ControlStage stage)
    {
        DoubleDouble sum = 0;
        Visit(set, stage, (ref Block block) => sum += Columns.Sum(block.Note(TunedPipeline.FirstControlNote)));
        return (sum / set.N).Hi;
    }

    private void Visit(PointSet set, ControlStage stage, BlockVisitor visitor) =>
        TunedPipeline.Visit(set, [.. TunedPipeline.Front(tuning), stage], visitor, cancellation);
}
