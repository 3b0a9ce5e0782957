namespace LatticeGen.Core;

/// <summary>A separate part of the domain that holds some of the integral.</summary>
/// <param name="Share">Of the integral.</param>
/// <param name="Place">Its weightiest point, in the integrand's variables.</param>
internal sealed record RegionData(double Share, double[] Place);

/// <summary>All that a pilot learned, as plain data. Any values give an unbiased estimate; good ones give a small variance.</summary>
/// <param name="MeasureIsNormal">Whether the measure starts from normal variables.</param>
/// <param name="Form">The change of variables.</param>
/// <param name="Maps">The name of each coordinate's periodization.</param>
internal sealed record TuningData(bool MeasureIsNormal, Form Form, string[] Maps)
{
    public const int LatestVersion = 2;

    public const string NoMap = "none", Tent = "tent", Taper = "taper", EdgeMap = "edge";

    private const string SplitPrefix = "split@";

    private static readonly string[] PlainNames =
        [NoMap, Tent, Taper, EdgeMap, .. from kind in new[] { "korobov", "sidi" } from order in "12345678" select kind + order];

    /// <summary>Of its file, which is written again as it was read.</summary>
    public int Version { get; init; } = LatestVersion;

    public int Dimension => Maps.Length;

    /// <summary>For each component, a constant that is taken off before any weight multiplies, and added back after.</summary>
    public double[] Offsets { get; init; } = [];

    /// <summary>For each component, or for none, a control variate in the form's variables.</summary>
    public Polynomial[] Controls { get; init; } = [];

    /// <summary>A control variate for later runs. The run that learned it took its own from other replications.</summary>
    public ModelData? Model { get; init; }

    public double Alpha { get; init; } = 1;

    /// <summary>The weights gamma_j that the lattices are built for.</summary>
    public double[] Weights { get; init; } = [];

    /// <summary>The lattices have the largest primes that are at most this.</summary>
    public int Points { get; init; }

    public int Entries { get; init; } = 1;

    /// <summary>The power of 1 / N by which the pilot saw the error fall. For readers only.</summary>
    public double Rate { get; init; }

    /// <summary>For readers only.</summary>
    public long PilotEvaluations { get; init; }

    /// <summary>For readers only, the largest first.</summary>
    public RegionData[] Regions { get; init; } = [];

    public SpaceParameters Space => new(Family.Korobov, Dimension, Alpha, null, new(Weights));

    public static bool IsMap(string name) => PlainNames.Contains(name) || SplitPlace(name) is not null;

    /// <summary>The name of the map that is smooth on both sides of a place in (0, 1).</summary>
    public static string SplitAt(double place) => SplitPrefix + NumberText.Of(place);

    public static double? SplitPlace(string name) =>
        name.StartsWith(SplitPrefix, StringComparison.Ordinal) && NumberText.TryParse(name.Substring(SplitPrefix.Length), out double place)
            && place is > 0 and < 1
            ? place
            : null;
}
