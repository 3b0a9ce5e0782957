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

    public static Target? Parse(GeneratorAttributeSyntaxContext context, TableKind kind, CancellationToken cancellation)
    {
        var errors = new List<Diagnostic>();
        if (Open(context, AttributeName(kind), errors, cancellation) is not var (type, attribute, syntax)) return null;
        var arguments = new ArgumentParser(attribute, syntax);
        TableParameters? table = arguments.Parse(kind, errors);
        (Location weights, Location size) = (arguments.Locate("weights", "gammaDecay"), arguments.Locate("M", "capacity"));
        return new(context.TargetSymbol.Name, type, kind, type is null ? null : table, syntax.GetLocation(), weights, size, new(errors));
    }

    /// <summary>
    /// An attribute, and its type where that can take a table. Null where the compiler itself reports the mistake: a
    /// repeated attribute, or one on an interface.
    /// </summary>
    public static (TypeModel? Type, AttributeData Attribute, AttributeSyntax Syntax)? Open(
        GeneratorAttributeSyntaxContext context, string name, List<Diagnostic> errors, CancellationToken cancellation)
    {
        if (context.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } symbol
            || First(symbol, name) is not { } attribute
            || attribute.ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax syntax
            || syntax.Parent?.Parent != context.TargetNode)
        {
            return null;
        }

        TypeModel? type = TypeParser.Parse(symbol, (TypeDeclarationSyntax)context.TargetNode, errors);
        bool isTaken = Kinds.Select(AttributeName).TakeWhile(other => other != name).Any(earlier => First(symbol, earlier) is not null);
        if (isTaken)
        {
            errors.Add(
                Diagnostic.Create(Descriptors.Clash, syntax.GetLocation(), symbol.Name, "its other rule attribute generates one too"));
        }

        return (isTaken ? null : type, attribute, syntax);
    }

    private static AttributeData? First(INamedTypeSymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.ToDisplayString() == name);
}
