using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>
/// Writes a type's file. The data sits in a file-local attribute, so the type gains only <c>Table</c>, all
/// instantiations of a generic type share one table, and RuleSource.For can reach it.
/// </summary>
internal static class TableEmitter
{
    private const string Holder = "__LatticeGenTableAttribute";
    private const string Library = SpecText.Library;

    public static string Emit(TableOutput output)
    {
        TableResult? result = output.Result?.Refusal is null ? output.Result : null;
        bool isSequence = output.Kind == TableKind.Sequence;
        string family = output.Kind == TableKind.Polynomial ? "Polynomial" : "";
        string? holder = result is null ? null : isSequence ? SourceWriter.PlainHolder : Holder;
        string[] header = result is null ? [] : [.. TableWriter.Header(result.Plan.Table)];
        using var code = new SourceWriter(header, header);
        code.Property(
            output.Type, isSequence ? null : holder, TableDocs.Lines(result),
            family + (isSequence ? "LatticeSequence" : "LatticeTable"), holder);
        if (result is not null && isSequence) WriteSequence(code, result);
        else if (result is not null) WriteHolder(code, Library + family, result);
        return code.ToString();
    }

    private static void WriteHolder(SourceWriter code, string prefix, TableResult result)
    {
        TableParameters table = result.Plan.Table;
        string seed = "seed: " + NumberText.Of(table.Seed);
        string create = result.Data is null ? $"{prefix}LatticeTable.Create(Parameters, {seed}, entries: {NumberText.Of(table.Entries)})"
            : result.Plan.AsText ? "FromText(Parameters, Text)"
            : $"FromRows(Parameters, {seed}, Rows)";

        code.Blank();
        code.Open($"file sealed class {Holder} : {Library}CompilerServices.GeneratedTableAttribute");
        code.Line($"private static readonly {prefix}RuleSpec Parameters = {SpecText.Of(table.Rule)};\n");
        code.Line($"public static readonly global::System.Lazy<{prefix}LatticeTable> {code.Field} = new(() => {create});\n");
        code.Line($"protected override {Library}SelectionSpec Spec => Parameters;\n");
        code.Line($"protected override {Library}PointSource Table => {code.Field}.Value;");
        if (result.Data is not null && result.Plan.AsText) code.Text(TableWriter.Lines(result.Data));
        else if (result.Data is not null) code.Rows(table.Rule.Space.Family, result.Data.Entries);
        code.Close();
    }

    private static void WriteSequence(SourceWriter code, TableResult result)
    {
        RuleParameters rule = result.Plan.Table.Rule;
        string sizes = $"minPoints: {NumberText.Of(rule.MinPoints!.Value)}, capacity: {NumberText.Of(rule.MaxPoints)}";
        string create = result.Data is null
            ? $"{Library}LatticeSequence.Construct({SpecText.Of(rule.Space)}, {sizes})"
            : $"{Library}CompilerServices.EmbeddedText.Sequence(Text)";

        code.Blank();
        code.Open("file static class " + SourceWriter.PlainHolder);
        code.Line($"public static readonly global::System.Lazy<{Library}LatticeSequence> {code.Field} = new(() => {create});");
        if (result.Data is not null) code.Text(TableWriter.Lines(result.Data));
        code.Close();
    }
}
