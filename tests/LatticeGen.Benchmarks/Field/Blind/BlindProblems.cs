namespace LatticeGen.Benchmarks;

/// <summary>
/// The blind set: one integrand of each of the field's twenty kinds, fixed before any integrator was run on it. Look only at its
/// overall, median and worst gains and its silent misses. To stay blind, do not read the files of this folder.
/// </summary>
internal static partial class BlindProblems
{
    public static TestProblem[] All { get; } =
    [
        new("blind-01", 20, false, BlindPhysics.Shield),
        new("blind-02", 24, true, BlindFinance.WrongWayForward),
        new("blind-03", 4, false, BlindInference.TwoBeacons),
        new("blind-04", 10, true, BlindEngineering.FilterYield),
        new("blind-05", 52, true, BlindFinance.DoubleKnockOut),
        new("blind-06", 7, false, BlindOperations.Epidemic),
        new("blind-07", 12, false, BlindPhysics.PlanarSpins),
        new("blind-08", 6, false, BlindEngineering.Footing),
        new("blind-09", 16, true, BlindInference.CrossedLogit),
        new("blind-10", 90, true, BlindFinance.LoanBook),
        new("blind-11", 4, false, BlindEngineering.ArmClearance),
        new("blind-12", 14, true, BlindOperations.DualFuelPlant),
        new("blind-13", 5, false, BlindPhysics.TopDecay),
        new("blind-14", 6, true, BlindFinance.WorstOfPut),
        new("blind-15", 60, false, BlindOperations.HelpDesk),
        new("blind-16", 4, false, BlindInference.MixtureEvidence),
        new("blind-17", 7, true, BlindEngineering.PortalFrame),
        new("blind-18", 7, false, BlindEngineering.Plume),
        new("blind-19", 48, true, BlindFinance.SabrSwaption),
        new("blind-20", 5, false, BlindPhysics.Propagator),
    ];
}
