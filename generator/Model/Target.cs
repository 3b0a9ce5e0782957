using LatticeGen.Core;
using Microsoft.CodeAnalysis;

namespace LatticeGen.Generator;

/// <summary>One attribute, parsed.</summary>
/// <param name="Name">The type's name, for messages and the suggested file.</param>
/// <param name="Type">Null where no code can be added to the type.</param>
/// <param name="Kind">The kind of table.</param>
/// <param name="Table">Null where there is no such type, or an argument is refused.</param>
/// <param name="Attribute">Where diagnostics about the whole table go.</param>
/// <param name="Weights">Where diagnostics about the weights go.</param>
/// <param name="Size">Where diagnostics about the number of points go.</param>
/// <param name="Errors">What parsing found.</param>
internal sealed record Target(
    string Name, TypeModel? Type, TableKind Kind, TableParameters? Table,
    Location Attribute, Location Weights, Location Size, ValueList<Diagnostic> Errors);
