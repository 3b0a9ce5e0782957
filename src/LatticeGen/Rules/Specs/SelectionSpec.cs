using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What both kinds of best-of-r selection share: a space, a size, and the number r of candidates.</summary>
/// <remarks>Two specs are equal where they give the same draws, however they were written.</remarks>
public abstract class SelectionSpec
{
    private readonly SpaceModel space;
    private RuleModel? model;

    private protected SelectionSpec(WeightedSpace space, int maxPoints)
    {
        ArgumentNullException.ThrowIfNull(space);
        this.space = space.Model;
        Parameters = new(space.Model.Parameters, Require.That(maxPoints, Checks.MaxPoints(maxPoints)), Limits.DefaultEta, null, null, PrimeChoice.PerDraw);
    }

    /// <summary>M, the most points that a drawn rule has.</summary>
    public int MaxPoints => Parameters.MaxPoints;

    /// <summary>The share eta in (0, 1) of all vectors that count as good. The default is 1/2.</summary>
    public double Eta
    {
        get => Parameters.Eta;
        init => Parameters = Parameters with { Eta = Require.That(value, Checks.Eta(value)) };
    }

    /// <summary>How r follows from M. The default is root-mean-square, or fixed where <see cref="Candidates"/> is given.</summary>
    public CandidatePolicy Policy
    {
        get => Parameters.EffectivePolicy;
        init => Parameters = Parameters with { Policy = Require.That(value, Checks.Policy(value)) };
    }

    /// <summary>The number r of vectors that a draw compares. Set it, 1 to 1,000,000, to fix it.</summary>
    public int Candidates
    {
        get => Model.Candidates;
        init => Parameters = Parameters with { Candidates = Require.That(value, Checks.Candidates(value)) };
    }

    /// <summary>(1 - eta)^r, which bounds the probability that a draw is outside the good set.</summary>
    public double FailureProbability => Math.Pow(1 - Eta, Candidates);

    internal RuleParameters Parameters { get; init; }

    /// <summary>Text that also tells apart specs that differ only at other sizes. Checkpoints hold it: never reword it.</summary>
    internal string Identity => FormattableString.Invariant($"{this}, eta = {Eta}, policy {Policy}");

    // Options can be given in any order, so they are checked against each other on first use.
    internal RuleModel Model => model ??= new(Require.That(Parameters, Parameters.Problems().FirstOrDefault()), space);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is SelectionSpec other && Parameters.Difference(other.Parameters) is null;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Parameters.Space.Dimension, Parameters.Space.Alpha, MaxPoints);

    /// <summary>The parameters on one line.</summary>
    public override string ToString() => Describe(Parameters.Space) + FormattableString.Invariant(
        $", M = {MaxPoints}, r = {Parameters.CountCandidates()}{(Parameters.Prime == PrimeChoice.PerDraw ? "" : ", prime " + Parameters.Prime)}");

    internal static string Describe(SpaceParameters space) => FormattableString.Invariant($"d = {space.Dimension}, alpha = {space.Alpha}, ")
        + (space.GammaDecay is double decay ? "gammaDecay = " + NumberText.Of(decay) : "weights #" + Fingerprint.Of<double>([.. space.Weights!]));

    /// <summary>The parameters for twice the points, or null where the size is fixed or would pass a limit.</summary>
    internal RuleParameters? Doubled() =>
        Parameters.Prime != PrimeChoice.Fixed && Parameters with { MaxPoints = 2 * MaxPoints } is var doubled && doubled.Problems().Count == 0 ? doubled : null;
}
