namespace LatticeGen;

/// <summary>What the tuner may use. The league leaves out one at a time, to show what each is worth.</summary>
[Flags]
internal enum Mechanisms
{
    LearnedWeights = 1,
    PeriodicEnds = 2,
    SmoothMaps = 4,
    Rotation = 8,
    Importance = 16,
    Tilt = 32,
    Edge = 64,
    Polynomial = 128,
    Ridge = 256,
    Scores = 512,
    Thresholds = 1024,
    PrimeScreen = 2048,
    Unfolded = 4096,
    Product = 8192,
    Chain = 16384,
    All = 32767,
}
