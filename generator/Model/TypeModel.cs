using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>What the emitter needs of a type.</summary>
/// <param name="HintName">The generated file's name.</param>
/// <param name="Namespace">Null for the global one.</param>
/// <param name="Declarations">Such as "partial class Outer&lt;T&gt;", outermost first.</param>
internal sealed record TypeModel(string HintName, string? Namespace, ValueList<string> Declarations);
