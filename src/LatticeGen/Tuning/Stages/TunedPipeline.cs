using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Turns a tuning into stages.</summary>
internal static class TunedPipeline
{
    /// <summary>
    /// What the stages note for each point: its side of an edge, the factor of a control, the weights of the tuning and
    /// of the measure, the periodization's Jacobian, and the controls.
    /// </summary>
    public const int SideNote = 0, FactorNote = 1, WeightNote = 2, MeasureNote = 3, JacobianNote = 4, FirstControlNote = 5;

    /// <summary>From the lattice to the form's variables, and the controls there.</summary>
    public static IEnumerable<BlockTransform> Front(TuningData tuning)
    {
        yield return new CoordinateMaps(tuning.Maps, tuning.Form.IsNormal);
        if (tuning.Form.IsNormal) yield return new NormalScores(smoothlyMapped: 0);
        yield return new ControlStage(tuning.Controls, tuning.Form);
    }

    /// <summary>From a form's variables to the integrand's.</summary>
    public static IEnumerable<BlockTransform> Back(Form form, int d, Measure? measure)
    {
        if (form.Tilts.Length > 0) yield return new TiltStage(form.Tilts);
        if (form.Edge is not null) yield return new EdgeStage(form.Edge, form.EdgeSide);
        if (form.Shift.Length + form.Scales.Length > 0) yield return new ImportanceStage(form, d);
        else if (form.Reflections.Length > 0) yield return new Rotation(form.Reflections);
        if (measure is not { TakesNormals: true }) yield return new OpenCube(form, d);
        yield return new MeasureApart(measure is { IsIdentity: false } ? measure.ForTuning() : null);
    }

    public static Pipeline Of(TuningData tuning, Measure? measure, ValueMap values) =>
        new([.. Front(tuning), .. Back(tuning.Form, tuning.Dimension, measure)])
        {
            Notes = FirstControlNote + tuning.Controls.Length,
            JacobianNote = tuning.Maps.Any(CoordinateMaps.HasJacobian) ? JacobianNote : null,
            Values = values,
            Measure = measure,
        };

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
