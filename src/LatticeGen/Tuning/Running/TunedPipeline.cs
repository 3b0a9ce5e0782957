using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Is shown a block of points after some stages.</summary>
internal delegate void BlockVisitor(ref Block block);

/// <summary>Turns a tuning into stages.</summary>
internal static class TunedPipeline
{
    /// <summary>
    /// What the stages note for each point: its side of an edge, the factor of a control, the weights of the tuning and
    /// of the measure, and the controls.
    /// </summary>
    public const int SideNote = 0, FactorNote = 1, WeightNote = 2, MeasureNote = 3, FirstControlNote = 4;

    // Maps crowd points so close to an end or a pole that coordinates round together, and x - y is 0. Where a point is there
    // only because of that, a value that is not finite counts as 0, and the interval allows for it. A periodization of the
    // user's own is excused only where it stands for next to nothing.
    private const double Crowded = 1e-4, Negligible = 1e-13;

    public static (int Note, double Limit) ExcusesAll => (WeightNote, double.PositiveInfinity);

    /// <summary>From the lattice to the form's variables.</summary>
    public static IEnumerable<BlockTransform> Front(TuningData tuning)
    {
        yield return new CoordinateMaps(tuning.Maps, tuning.Form.IsNormal);
        if (tuning.Form.IsNormal) yield return new NormalScores(smoothlyMapped: 0);
    }

    /// <summary>From a form's variables to the measure's own uniforms or normals.</summary>
    public static IEnumerable<BlockTransform> Middle(TuningData tuning) =>
        MechanismTable.All.Reverse().Select(mechanism => mechanism.Stage(tuning)).OfType<BlockTransform>();

    /// <summary>From a form's variables to the integrand's.</summary>
    public static IEnumerable<BlockTransform> Back(TuningData tuning, Measure? measure)
    {
        foreach (BlockTransform stage in Middle(tuning)) yield return stage;
        if (tuning.Model is { } model) yield return new ModelStage(model, tuning.Dimension, ModelNote(tuning));
        yield return new MeasureApart(measure is { IsIdentity: false } ? measure.ForTuning() : null);
    }

    /// <summary>The first note of a model's components, which follow the controls.</summary>
    public static int ModelNote(TuningData tuning) => FirstControlNote + tuning.Controls.Length;

    public static Pipeline Of(TuningData tuning, IntegrationOptions options, ValueMap values) =>
        new([.. Front(tuning), new ControlStage(tuning.Controls, tuning.Form), .. Back(tuning, options.Measure)])
        {
            Notes = ModelNote(tuning) + (tuning.Model?.Heads.Length ?? 0),
            Excuse = (WeightNote, options.Periodization is null ? Crowded : Negligible),
            Values = values,
            Measure = options.Measure,
        };

    /// <summary>Makes points again, which costs less than to keep them or send them to every process.</summary>
    public static void Visit(
        PointSet set, IEnumerable<BlockTransform> stages, BlockVisitor visitor, CancellationToken cancellation, int controls = 1)
    {
        var pipeline = new Pipeline(stages) { Notes = FirstControlNote + controls };
        int d = set.Dimension;
        int room = Math.Clamp(16384 / d / Lanes.Widest, 1, 64) * Lanes.Widest, size = room * pipeline.MemoryPerPoint(d);
        double[] memory = ArrayPool<double>.Shared.Rent(size);
        for (int first = 0; first < set.N; first += room)
        {
            cancellation.ThrowIfCancellationRequested();
            Block block = pipeline.BlockIn(memory.AsSpan(0, size), d, Math.Min(room, set.N - first));
            set.GetBlock(block.First = first, block.Points);
            pipeline.Apply(ref block);
            visitor(ref block);
        }

        ArrayPool<double>.Shared.Return(memory);
    }

    /// <summary>Some variables of a set's points after some stages, a column for each.</summary>
    public static double[][] Variables(PointSet set, IEnumerable<BlockTransform> stages, int[] variables, CancellationToken cancellation)
    {
        double[][] columns = Array.ConvertAll(variables, _ => GC.AllocateUninitializedArray<double>(set.N));
        Visit(set, stages, (ref Block block) =>
        {
            for (int k = 0; k < variables.Length; k++) block[variables[k]].CopyTo(columns[k].AsSpan(block.First));
        }, cancellation);
        return columns;
    }

    /// <summary>Multiplies by the measure's weight, which to a tuning is part of the integrand.</summary>
    public static void WeighByMeasure(ref Block block, Span<double> values, int components)
    {
        for (int c = 0; c < components; c++) Columns.Weigh(values.Slice(c * block.Count, block.Count), block.Note(MeasureNote));
    }

    private sealed class MeasureApart(Measure? measure) : BlockTransform
    {
        public override bool HasWeights => true;

        public override int Roundings => measure?.Roundings ?? 0;

        public override void Apply(ref Block block)
        {
            Span<double> own = block.Note(MeasureNote);
            block.Weights.CopyTo(block.Note(WeightNote));
            own.Fill(1);
            measure?.Apply(block.Points, block.Spare, own);
            if (measure is not null) block.Swap();
            measure?.MarkEnds(ref block, 0);

            // Where either weight is 0 the value does not count, and may be anything.
            Columns.Weigh(block.Weights, own);
            LaneLoop.Map(default(ZeroWith), own, block.Weights, own);
        }
    }

    private readonly struct ZeroWith : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => T.IfZero(y, 0, x);
    }
}
