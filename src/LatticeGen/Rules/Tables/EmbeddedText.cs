using System.ComponentModel;
using System.Text;
using LatticeGen.Core;

namespace LatticeGen.CompilerServices;

/// <summary>For generated code only: reads what the generator embedded as the UTF-8 text of its file.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EmbeddedText
{
    /// <summary>A constructed sequence.</summary>
    public static LatticeSequence Sequence(ReadOnlySpan<byte> text) => new(Table(text, TableKind.Sequence));

    /// <summary>From rows of a modulus and d components.</summary>
    internal static GeneratingVector[] Vectors(ReadOnlySpan<int> rows, int d)
    {
        var vectors = new GeneratingVector[rows.Length / (d + 1)];
        for (int i = 0; i < vectors.Length; i++) vectors[i] = new(rows[i * (d + 1)], rows.Slice(i * (d + 1) + 1, d).ToArray());
        return vectors;
    }

    internal static TableData Table(ReadOnlySpan<byte> text, TableKind kind) => TableContent.Read(Lines(text), "embedded table", kind);

    internal static IEnumerable<string> Lines(ReadOnlySpan<byte> text) => KeyedLines.LinesOf(Encoding.UTF8.GetString(text));
}
