using LatticeGen.Core;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LatticeGen.Generator;

/// <summary>Reads an attribute's arguments, and puts each of Core's refusals at the argument that caused it.</summary>
internal sealed class ArgumentParser(AttributeData attribute, AttributeSyntax syntax)
{
    /// <summary>Null where an argument is refused, or does not compile.</summary>
    public TableParameters? Parse(TableKind kind, List<Diagnostic> errors)
    {
        object?[] values =
            [.. attribute.ConstructorArguments.Select(argument => argument.Kind == TypedConstantKind.Primitive ? argument.Value : null)];
        if (values.Length != 5 || attribute.NamedArguments.Any(named => !Compiles(named.Value))) return null;
        if ((values[0], values[1], values[2], values[3]) is not (int d, double alpha, double decay, int size)) return null;

        SpaceParameters space = Space(kind == TableKind.Polynomial ? Family.Walsh : Family.Korobov, d, alpha, decay);
        Problem? badDegree = kind == TableKind.Polynomial ? Checks.Degree(size) : null;
        int maxPoints = kind != TableKind.Polynomial ? size : badDegree is null ? 1 << size : 2;
        TableParameters? table = values[4] switch
        {
            int capacity => TableParameters.OfSequence(RuleParameters.OfSequence(space, size, capacity)),
            long seed => new(Rule(space, maxPoints), seed, Option<int>("Entries") ?? Limits.DefaultEntries),
            _ => null,
        };
        if (table is null) return null;

        Problem?[] others = [badDegree, Checks.Entries(table.Entries, Checks.Dimension(d) is null ? d : 1)];
        Problem[] problems = [.. table.Rule.Problems(), .. others.OfType<Problem>()];
        errors.AddRange(
            problems.Select(problem => Diagnostic.Create(Descriptors.For(problem.Kind), Locate(problem.Parameter), problem.Message)));
        return problems.Length == 0 ? table : null;
    }

    /// <summary>The first of the named arguments that is written out, or else the whole attribute.</summary>
    public Location Locate(params string[] names)
    {
        AttributeArgumentSyntax[] arguments = [.. syntax.ArgumentList?.Arguments ?? default];
        string?[] written = [.. arguments.Select((argument, position) =>
            (argument.NameEquals?.Name ?? argument.NameColon?.Name)?.Identifier.ValueText
                ?? attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(position)?.Name)];
        int index = names.Select(name => Array.FindIndex(written, other => name.Equals(other, StringComparison.OrdinalIgnoreCase)))
            .Where(i => i >= 0).DefaultIfEmpty(-1).First();
        return index < 0 ? syntax.GetLocation() : arguments[index].GetLocation();
    }

    private static bool Compiles(TypedConstant constant) =>
        constant.Kind == TypedConstantKind.Array
            ? constant.IsNull || constant.Values.All(item => item.Value is double)
            : constant.Kind != TypedConstantKind.Error;

    private SpaceParameters Space(Family family, int d, double alpha, double decay)
    {
        SpaceParameters space = List("Weights") is { } weights
            ? new(family, d, alpha, null, new(weights))
            : new(family, d, alpha, decay, null);
        return space with { Orders = OrderParameters.Of(List("OrderWeights"), Option<double>("FactorialPower") ?? 0) };
    }

    private RuleParameters Rule(SpaceParameters space, int maxPoints) => RuleParameters.Of(space, maxPoints) with
    {
        Eta = Option<double>("Eta") ?? Limits.DefaultEta,
        Policy = (CandidatePolicy?)Option<int>("Policy"),
        Candidates = Option<int>("Candidates"),
        Prime = (PrimeChoice)(Option<int>("Prime") ?? 0),
        Search = (RuleSearch)(Option<int>("Search") ?? 0),
        Tau = Option<double>("Tau") ?? 0,
    };

    private double[]? List(string name) =>
        Named(name) is { Kind: TypedConstantKind.Array, IsNull: false } array
            ? [.. array.Values.Select(item => (double)item.Value!)]
            : null;

    private TypedConstant Named(string name) => attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value;

    private T? Option<T>(string name)
        where T : struct => Named(name) is { Kind: TypedConstantKind.Primitive or TypedConstantKind.Enum, Value: T value } ? value : null;
}
