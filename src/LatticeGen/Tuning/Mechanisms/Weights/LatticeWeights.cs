using LatticeGen.Core;

namespace LatticeGen;

/// <summary>From each variable's share of the variance to the weight gamma_j that its lattice is built for.</summary>
/// <remarks>
/// Weights that follow the shares closely, or a high alpha, give the best lattices on a good day, but now and then one
/// that is far worse. These flatter ones have the least mean variance.
/// </remarks>
internal sealed class LatticeWeights : Mechanism
{
    private const double Scale = 0.7, Power = 0.4;

    // Of an equal share, what every variable keeps. One with less than a millionth of the largest share does not matter.
    private const double LeastShare = 1e-3;

    // A Jacobian makes a variable interact with everything else, which a lattice can serve for so many.
    private const int MostHeavy = 8;

    public override TuningData Complete(Survey survey, TuningData plan)
    {
        if (!survey.HasBegun) return plan;
        double[] shares = survey.Shares(plan.Form), weights = new double[shares.Length];
        bool[] isHeavy = Array.ConvertAll(plan.Maps, CoordinateMaps.HasJacobian);
        bool few = isHeavy.Count(heavy => heavy) <= MostHeavy;
        foreach (int j in Enumerable.Range(0, shares.Length).OrderByDescending(j => shares[j]).Take(MainEffects.MostSearched))
            weights[j] = Dense.Round(Scale * (few && isHeavy[j] ? 1 : Math.Pow(shares[j] + LeastShare / shares.Length, Power)), 2);
        return plan with { Weights = weights };
    }

    public override IEnumerable<string> Describe(TuningData tuning) =>
        ["weightiest variables: "
            + TuningSummary.Names(tuning, Enumerable.Range(0, tuning.Dimension).OrderByDescending(j => tuning.Weights[j]))];
}
