namespace LatticeGen;

/// <summary>
/// Gives a partial class, struct or record a static <see cref="TunedRule"/> named <c>Table</c>: a saved tuning, with its
/// lattices selected at compile time. The program then does no pilot and no search.
/// </summary>
/// <param name="d">The number of variables, which the file must have too.</param>
/// <param name="file">A .latticetuning file of the project: its name, or its path from this source file or from the project.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class TunedLatticeRuleAttribute(int d, string file) : Attribute
{
    /// <inheritdoc cref="RuleAttribute.Dimension"/>
    public int Dimension { get; } = d;

    /// <summary>The tuning's file, as it was named.</summary>
    public string File { get; } = file;
}
