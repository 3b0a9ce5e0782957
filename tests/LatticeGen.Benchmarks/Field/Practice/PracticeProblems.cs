namespace LatticeGen.Benchmarks;

/// <summary>Forty integrands to develop on: two more models of each of the field's twenty kinds, with constants drawn at random.</summary>
internal static partial class PracticeProblems
{
    public static TestProblem[] All { get; } = Draw(1);

    /// <summary>The forty, whose names and order do not depend on the seed. Problems 2k and 2k + 1 are of the field's kind k.</summary>
    public static TestProblem[] Draw(int seed)
    {
        Func<Constants, TestProblem>[] models =
        [
            ColumnBuckling, SlopeSlide,
            PortalFrame, PumpMount,
            DoubleKnockOut, Autocallable,
            WorstOfPut, Himalaya,
            SabrPut, Cliquet,
            SectorLosses, ThirdToDefault,
            WrongWayForwards, CollateralisedSwap,
            MixtureMeans, Conformers,
            SaturationFit, FermiSurface,
            WeeklyCounts, CrossedLogit,
            OverlappingCharges, VortexPatches,
            MoleculeVolume, FluxPolytope,
            SlabShield, FoggySpotlight,
            PipeLoss, StackPlume,
            Bioreactor, ShipRoll,
            RepairShop, CallCentre,
            FilterMask, ConverterLinearity,
            DalitzPlot, ThreeJets,
            ScalarField, GaugeField,
            MineOptions, RegimeGuarantee,
        ];
        return [.. models.Select((model, index) => model(new Constants(seed, index)))];
    }

    /// <summary>A SplitMix64 stream for each model, so that a change to one leaves the others' constants alone.</summary>
    private sealed class Constants(int seed, int model)
    {
        private ulong state = Mix((ulong)(uint)seed << 32 | (uint)model);

        public double Between(double lower, double upper) =>
            Formulas.On(((Mix(state += 0x9E3779B97F4A7C15) >> 12) + .5) / (1L << 52), lower, upper);

        public double[] Between(double lower, double upper, int count) => Formulas.Table(count, _ => Between(lower, upper));

        /// <summary>Both ends are possible.</summary>
        public int Whole(int least, int most) => least + (int)Between(0, most - least + 1);

        public double Normal() => Formulas.Normal(Between(0, 1));

        public Formulas.Vec Point(double lower, double upper) => new(Between(lower, upper), Between(lower, upper), Between(lower, upper));

        private static ulong Mix(ulong x)
        {
            x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
            x = (x ^ x >> 27) * 0x94D049BB133111EB;
            return x ^ x >> 31;
        }
    }
}
