using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LatticeGen.Generator;

/// <summary>Checks that a type can take a generated member, and records how to reopen it.</summary>
internal static class TypeParser
{
    private static readonly SymbolDisplayFormat EscapedName =
        SymbolDisplayFormat.FullyQualifiedFormat.WithGlobalNamespaceStyle(SymbolDisplayGlobalNamespaceStyle.Omitted);

    public static TypeModel? Parse(INamedTypeSymbol symbol, TypeDeclarationSyntax syntax, List<Diagnostic> errors)
    {
        int before = errors.Count;
        TypeDeclarationSyntax[] nesting = [.. syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse()];
        foreach (TypeDeclarationSyntax type in nesting)
        {
            if (type.Modifiers.Any(SyntaxKind.FileKeyword))
                Add(Descriptors.Unsupported, type.Identifier.GetLocation(), $"'{type.Identifier.ValueText}' is file-local");
            else if (!type.Modifiers.Any(SyntaxKind.PartialKeyword))
                Add(Descriptors.NotPartial, type.Identifier.GetLocation(), type.Identifier.ValueText);
        }

        if (((CSharpParseOptions)syntax.SyntaxTree.Options).LanguageVersion < LanguageVersion.CSharp11)
            Add(Descriptors.Unsupported, syntax.Identifier.GetLocation(), "the generated code needs LangVersion 11 or later");

        IEnumerable<ISymbol> names = [symbol, .. symbol.TypeParameters, .. symbol.GetMembers()];
        if (names.FirstOrDefault(other => other.Name is "Table" or "get_Table") is { } clash)
            Add(Descriptors.Clash, clash.Locations.FirstOrDefault(), "that name is taken; rename what has it");

        if (errors.Count > before) return null;
        string? containing = symbol.ContainingNamespace.IsGlobalNamespace ? null : symbol.ContainingNamespace.ToDisplayString(EscapedName);
        return new(HintName(symbol), containing, new(nesting.Select(Declaration)));

        void Add(DiagnosticDescriptor descriptor, Location? location, string detail) =>
            errors.Add(Diagnostic.Create(descriptor, location, symbol.Name, detail));
    }

    private static string Declaration(TypeDeclarationSyntax type)
    {
        string keyword = type is RecordDeclarationSyntax record && record.ClassOrStructKeyword.IsKind(SyntaxKind.StructKeyword)
            ? "record struct"
            : type.Keyword.Text;
        string parameters = type.TypeParameterList is { } list
            ? $"<{string.Join(", ", list.Parameters.Select(p => $"{p.VarianceKeyword.Text} {p.Identifier.Text}".TrimStart()))}>"
            : "";
        return $"partial {keyword} {type.Identifier.Text}{parameters}";
    }

    // The full metadata name. Hint names ignore case and type names do not, so a hash of the exact spelling follows.
    private static string HintName(INamedTypeSymbol symbol)
    {
        string name = symbol.MetadataName;
        for (ISymbol outer = symbol.ContainingSymbol; outer is not INamespaceSymbol { IsGlobalNamespace: true }; outer =
            outer.ContainingSymbol)
        {
            name = outer.MetadataName + (outer is INamedTypeSymbol ? "+" : ".") + name;
        }

        uint hash = name.Aggregate(2166136261, (sum, c) => (sum ^ c) * 16777619);
        return FormattableString.Invariant($"{name}.{hash:x8}.g.cs");
    }
}
