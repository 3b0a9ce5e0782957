using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Proposes nothing. It serves the version 1 files that have tilts.</summary>
internal sealed class Tilt : Mechanism
{
    public override BlockTransform? Stage(TuningData tuning) => tuning.Form.Part<TiltPart>() is { } part ? new TiltStage(part.Tilts) : null;

    public override IEnumerable<string> Describe(TuningData tuning) => tuning.Form.Part<TiltPart>() is { Tilts: var tilts }
        ? ["importance map: tilts " + TuningSummary.Names(tuning, Enumerable.Range(0, tilts.Length).Where(j => tilts[j] != 1))]
        : [];
}
