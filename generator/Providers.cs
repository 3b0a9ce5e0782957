using LatticeGen.Core;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Generator;

/// <summary>Pipeline steps that give named, value-equal results in place of Roslyn's tuples and arrays.</summary>
internal static class Providers
{
    public static IncrementalValuesProvider<TResult> Join<TLeft, TRight, TResult>(
        this IncrementalValuesProvider<TLeft> left, IncrementalValueProvider<TRight> right, Func<TLeft, TRight, TResult> join) =>
        left.Combine(right).Select((pair, _) => join(pair.Left, pair.Right));

    public static IncrementalValueProvider<TResult> Join<TLeft, TRight, TResult>(
        this IncrementalValueProvider<TLeft> left, IncrementalValueProvider<TRight> right, Func<TLeft, TRight, TResult> join) =>
        left.Combine(right).Select((pair, _) => join(pair.Left, pair.Right));

    public static IncrementalValueProvider<ValueList<T>> ToValueList<T>(this IncrementalValuesProvider<T> values)
        where T : notnull => values.Collect().Select((all, _) => new ValueList<T>(all));
}
