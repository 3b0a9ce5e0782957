namespace LatticeGen.Core;

/// <summary>
/// The orthonormal polynomial of a degree in one variable: Hermite's for a normal variable, Legendre's for a uniform one.
/// </summary>
internal readonly record struct Factor(int Variable, int Degree);

/// <summary>A multiple of a product of factors in different variables. Its mean is 0, unless it has no factor.</summary>
internal sealed record Term(double Coefficient, Factor[] Factors);

/// <summary>
/// A sum of terms, plus sum_k Outer[k] S^k, where S is the sum of the Inner terms, which have one factor each, plus the
/// product of any Links.
/// </summary>
internal sealed record Polynomial(Term[] Terms)
{
    public const int MaxDegree = 16, MaxFactors = 6, MaxOuterDegree = 16;

    public Term[] Inner { get; init; } = [];

    public double[] Outer { get; init; } = [];

    public Link[] Links { get; init; } = [];

    public bool IsConstant => Inner.Length + Links.Length == 0 && Array.TrueForAll(Terms, term => term.Factors.Length == 0);

    /// <summary>About the sum of the sizes of its parts at a usual point. A fitted chain has all its size in the last link.</summary>
    public double Size =>
        Terms.Sum(term => Math.Abs(term.Coefficient)) + Outer.Select((coefficient, k) => Math.Abs(coefficient) * (1 << k)).Sum()
        + (Links.Length == 0 ? 0 : Links.Length * Links[Links.Length - 1].Norm());

    public static Polynomial Constant(double value) => new([new(value, [])]);

    public Polynomial Plus(Term[] more) => this with { Terms = [.. Terms, .. more] };

    public Polynomial Plus(double constant) => this with
    {
        Terms =
        [
            new(constant + Terms.Sum(term => term.Factors.Length == 0 ? term.Coefficient : 0), []),
            .. Terms.Where(term => term.Factors.Length > 0),
        ],
    };

    /// <summary>The same polynomial, with each variable given another number.</summary>
    public Polynomial Renumbered(Func<int, int> number)
    {
        return this with
        {
            Terms = Array.ConvertAll(Terms, Renumber),
            Inner = Array.ConvertAll(Inner, Renumber),
            Links = Array.ConvertAll(Links, link => link with { Variable = number(link.Variable) }),
        };

        Term Renumber(Term term) =>
            term with { Factors = Array.ConvertAll(term.Factors, factor => factor with { Variable = number(factor.Variable) }) };
    }
}
