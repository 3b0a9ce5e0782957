using LatticeGen.Core;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LatticeGen.Generator;

/// <summary>Reads an attribute's arguments, and puts each of Core's refusals at the argument that caused it.</summary>
internal sealed class ArgumentParser(AttributeData attribute, AttributeSyntax syntax)
{
    /// <summary>Null where an argument is refused, or does not compile.</summary>
    public TableParameters? Parse(Family family, List<Diagnostic> errors)
    {
        object?[] values = [.. attribute.ConstructorArguments.Select(argument => argument.Kind == TypedConstantKind.Primitive ? argument.Value : null)];
        TypedConstant[]? listed = Named("Weights") is { Kind: TypedConstantKind.Array, IsNull: false } array ? [.. array.Values] : null;
        if (values.Length != 5 || (values[0], values[1], values[2], values[3], values[4]) is not (int d, double alpha, double decay, int size, long seed)
            || attribute.NamedArguments.Any(named => named.Value.Kind == TypedConstantKind.Error)
            || listed?.Any(weight => weight.Value is not double) == true)
        {
            return null;
        }

        Problem? badDegree = family == Family.Walsh ? Checks.Degree(size) : null;
        var rule = new RuleParameters(
            listed is null ? new(family, d, alpha, decay, null) : new(family, d, alpha, null, new(listed.Select(weight => (double)weight.Value!))),
            family == Family.Korobov ? size : badDegree is null ? 1 << size : 2,
            Option<double>("Eta") ?? Limits.DefaultEta,
            (CandidatePolicy?)Option<int>("Policy"),
            Option<int>("Candidates"),
            (PrimeChoice?)Option<int>("Prime") ?? PrimeChoice.PerDraw);
        int entries = Option<int>("Entries") ?? Limits.DefaultEntries;

        Problem[] problems = [.. rule.Problems(), .. new[] { badDegree, Checks.Entries(entries, Checks.Dimension(d) is null ? d : 1) }.OfType<Problem>()];
        errors.AddRange(problems.Select(problem => Diagnostic.Create(Descriptors.For(problem.Kind), Locate(problem.Parameter), problem.Message)));
        return problems.Length == 0 ? new(rule, seed, entries) : null;
    }

    /// <summary>The first of the named arguments that is written out, or else the whole attribute.</summary>
    public Location Locate(params string[] names)
    {
        AttributeArgumentSyntax[] arguments = [.. syntax.ArgumentList?.Arguments ?? default];
        string?[] written = [.. arguments.Select((argument, position) =>
            (argument.NameEquals?.Name ?? argument.NameColon?.Name)?.Identifier.ValueText ?? attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(position)?.Name)];
        int index = names.Select(name => Array.FindIndex(written, other => name.Equals(other, StringComparison.OrdinalIgnoreCase))).Where(i => i >= 0).DefaultIfEmpty(-1).First();
        return index < 0 ? syntax.GetLocation() : arguments[index].GetLocation();
    }

    private TypedConstant Named(string name) => attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value;

    private T? Option<T>(string name)
        where T : struct => Named(name) is { Kind: TypedConstantKind.Primitive or TypedConstantKind.Enum, Value: T value } ? value : null;
}
