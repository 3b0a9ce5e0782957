using LatticeGen.Core;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LatticeGen.Generator;

/// <summary>Turns an attributed type into a <see cref="Target"/>.</summary>
internal static class TargetParser
{
    public static readonly TableKind[] Kinds = [TableKind.Lattice, TableKind.Polynomial, TableKind.Sequence];

    public static string AttributeName(TableKind kind) => kind switch
    {
        TableKind.Lattice => "LatticeGen.RandomizedLatticeRuleAttribute",
        TableKind.Polynomial => "LatticeGen.RandomizedPolynomialLatticeRuleAttribute",
        _ => "LatticeGen.LatticeSequenceAttribute",
    };

    /// <summary>Null where the compiler itself reports the mistake: a repeated attribute, or one on an interface.</summary>
    public static Target? Parse(GeneratorAttributeSyntaxContext context, TableKind kind, CancellationToken cancellation)
    {
        if (context.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } symbol
            || First(symbol, kind) is not { } attribute
            || attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax syntax
            || syntax.Parent?.Parent != context.TargetNode)
        {
            return null;
        }

        var errors = new List<Diagnostic>();
        TypeModel? type = TypeParser.Parse(symbol, (TypeDeclarationSyntax)context.TargetNode, kind, errors);
        if (Kinds.Any(earlier => earlier < kind && First(symbol, earlier) is not null))
        {
            errors.Add(Diagnostic.Create(Descriptors.Clash, syntax.GetLocation(), symbol.Name, "its other rule attribute generates one too"));
            type = null;
        }

        var arguments = new ArgumentParser(attribute, syntax);
        TableParameters? table = arguments.Parse(kind, errors);
        (Location weights, Location size) = (arguments.Locate("weights", "gammaDecay"), arguments.Locate("M", "capacity"));
        return new(symbol.Name, type, type is null ? null : table, syntax.GetLocation(), weights, size, new(errors));
    }

    private static AttributeData? First(INamedTypeSymbol symbol, TableKind kind) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.ToDisplayString() == AttributeName(kind));
}
