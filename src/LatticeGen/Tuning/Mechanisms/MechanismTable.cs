namespace LatticeGen;

/// <summary>Every mechanism, in the order in which they challenge. Their stages act in the opposite order, which files rely on.</summary>
internal static class MechanismTable
{
    public static IReadOnlyList<Mechanism> All { get; } =
    [
        new LatticeWeights(),
        new SingularEnds(),
        new Thresholds(),
        new PeriodicEnds(),
        new Rotation(),
        new SmoothMaps(isEarly: true),
        new Mixture(),
        new Stretch(),
        new Edge(),
        new Tilt(),
        new SmoothMaps(isEarly: false),
        new Rehearsal(),
        new Control(),
        new LearnedModel(),
    ];
}
