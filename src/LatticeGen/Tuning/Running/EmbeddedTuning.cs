using System.ComponentModel;

namespace LatticeGen.CompilerServices;

/// <summary>For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EmbeddedTuning
{
    /// <summary>A rule from the UTF-8 text of its file, and rows of N and z. With no rows it searches for them.</summary>
    public static TunedRule Rule(ReadOnlySpan<byte> text, ReadOnlySpan<int> rows)
    {
        Core.TuningData tuning = TunedRule.Parse(EmbeddedText.Lines(text), "embedded tuning");
        return rows.IsEmpty
            ? TunedRule.Select(tuning, Environment.ProcessorCount, CancellationToken.None)
            : new(tuning, EmbeddedText.Vectors(rows, tuning.Dimension));
    }
}
