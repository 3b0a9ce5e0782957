using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen.Generator;

/// <summary>All that the file of a tuned type depends on. The tuning is null where the attribute was refused.</summary>
internal sealed record TunedOutput(TypeModel Type, StoredTuning? Tuning, bool Search);

/// <summary>Selects a tuning's lattices, and writes them with it into the type's file.</summary>
internal static class TunedEmitter
{
    public static string Emit(TunedOutput output, CancellationToken cancellation)
    {
        (TypeModel type, StoredTuning? tuning, bool search) = output;
        TableEntry[] entries = search ? [.. tuning!.Lattices.Select(table => TableResult.Searched(table, cancellation).Entries[0])] : [];
        using var code = new SourceWriter([], tuning?.Lines.AsEnumerable() ?? []);
        code.Property(type, attribute: null, Docs(tuning, search), "TunedRule", tuning is null ? null : SourceWriter.PlainHolder);
        if (tuning is null) return code.ToString();

        code.Blank();
        code.Open("file static class " + SourceWriter.PlainHolder);
        string create = $"{SpecText.Library}CompilerServices.EmbeddedTuning.Rule(Text, {(search ? "Rows" : "default")})";
        code.Line($"public static readonly global::System.Lazy<{SpecText.Library}TunedRule> {code.Field} = new(() => {create});");
        if (search) code.Rows(Family.Korobov, entries);
        code.Text(tuning.Lines);
        code.Close();
        return code.ToString();
    }

    private static IEnumerable<string> Docs(StoredTuning? tuning, bool search)
    {
        if (tuning is null) return TableDocs.Lines(null);
        string sizes = NumberText.Join(", ", tuning.Lattices.Select(table => table.Rule.MaxPoints));
        string summary = Invariant($"<summary>A tuned rule for d = {tuning.Dimension}, with lattices of {sizes} points.</summary>");
        return search ? [summary] : [summary, "<remarks>This build did not search: the same lattices are computed on first use.</remarks>"];
    }
}
