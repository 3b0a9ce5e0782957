namespace LatticeGen.Core;

/// <summary>What one mechanism adds to a change of variables: its data, and its lines of the file.</summary>
internal abstract record FormPart
{
    /// <summary>Whether it gives points weights other than 1.</summary>
    public virtual bool HasWeights => true;

    public abstract IEnumerable<string> Lines();

    /// <summary>The sizes of the lattices that together make one point set of at most so many points, or null for one lattice.</summary>
    public virtual int[]? Strata(int points) => null;
}

/// <summary>
/// A change of variables that keeps the integral: from independent variables y, uniform or normal, to the measure's own.
/// </summary>
/// <param name="IsNormal">Whether the y are standard normal. They can be for a measure of uniforms too.</param>
internal sealed record Form(bool IsNormal)
{
    // The kinds of part, in the order of the file. A reader returns null where the next line is not its own.
    private static readonly (Type Kind, Func<TuningLines, Form, FormPart?> Read)[] Kinds =
    [
        (typeof(SingularPart), SingularPart.Read),
        (typeof(TiltPart), TiltPart.Read),
        (typeof(StretchPart), StretchPart.Read),
        (typeof(RotationPart), RotationPart.Read),
        (typeof(MixturePart), MixturePart.Read),
        (typeof(EdgePart), EdgePart.Read),
    ];

    /// <summary>At most one of each kind.</summary>
    public FormPart[] Parts { get; private init; } = [];

    public bool HasWeights => Array.Exists(Parts, part => part.HasWeights);

    public static Form Read(TuningLines lines, bool isNormal) =>
        Kinds.Aggregate(new Form(isNormal), (form, kind) => kind.Read(lines, form) is { } part ? form.With(part) : form);

    public T? Part<T>()
        where T : FormPart => Parts.OfType<T>().FirstOrDefault();

    /// <summary>With this part in place of any other of its kind.</summary>
    public Form With(FormPart part) => this with
    {
        Parts = [.. Kinds.SelectMany(kind => Parts.Prepend(part).Where(kind.Kind.IsInstanceOfType).Take(1))],
    };

    public int[]? Strata(int points) => Parts.Select(part => part.Strata(points)).FirstOrDefault(sizes => sizes is not null);
}
