using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What the specs of lattices and of polynomial lattices share: a space, a size, and the number r of candidates.</summary>
/// <remarks>Two specs are equal where they give the same draws, however they were written.</remarks>
public abstract class SelectionSpec
{
    private readonly SpaceModel space;
    private RuleModel? model;

    private protected SelectionSpec(WeightedSpace space, int maxPoints)
    {
        ArgumentNullException.ThrowIfNull(space);
        this.space = space.Model;
        Parameters = RuleParameters.Of(space.Model.Parameters, Require.That(maxPoints, Checks.MaxPoints(maxPoints)));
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

    /// <summary>The number r of vectors that a draw compares. Set it, 1 to 1,000,000, to fix it. It is 0 for CBC.</summary>
    public int Candidates
    {
        get => Model.Candidates;
        init => Parameters = Parameters with { Candidates = Require.That(value, Checks.Candidates(value)) };
    }

    /// <summary>(1 - eta)^r, which bounds the probability that a draw is outside the good set. It is 1 for CBC.</summary>
    public double FailureProbability => Math.Pow(1 - Eta, Candidates);

    internal RuleParameters Parameters { get; init; }

    /// <summary>Text that also tells apart specs that differ only at other sizes. Checkpoints hold it: never reword it.</summary>
    internal string Identity => FormattableString.Invariant($"{this}, eta = {Eta}, policy {Policy}");

    // Options can be given in any order, so they are checked against each other on first use.
    internal RuleModel Model => model ??= RuleModel.Checked(Parameters, space);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is SelectionSpec other && Parameters.Difference(other.Parameters) is null;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Parameters.Space.Dimension, Parameters.Space.Alpha, MaxPoints);

    /// <summary>The parameters on one line.</summary>
    public override string ToString()
    {
        string search = Parameters.ByComponents
            ? $"CBC, tau = {NumberText.Of(Parameters.Tau)}"
            : $"r = {NumberText.Of(Parameters.CountCandidates())}";
        string prime = Parameters.Prime == PrimeChoice.PerDraw ? "" : ", prime " + Parameters.Prime;
        return $"{Describe(Parameters.Space)}, M = {NumberText.Of(MaxPoints)}, {search}{prime}";
    }

    internal static string Describe(SpaceParameters space)
    {
        string weights = space.GammaDecay is double decay
            ? "gammaDecay = " + NumberText.Of(decay)
            : "weights #" + Fingerprint.Of<double>([.. space.Weights!]);
        string orders = space.Orders is null ? "" : ", order weights " + space.Orders;
        if (space.Orders?.Listed is { Count: > OrderParameters.Shown } listed) orders += " #" + Fingerprint.Of<double>([.. listed]);
        return FormattableString.Invariant($"d = {space.Dimension}, alpha = {space.Alpha}, {weights}{orders}");
    }
}
