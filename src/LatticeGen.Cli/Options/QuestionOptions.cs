using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>The one question that a run puts to its study, and the levels at which it shows the outputs' distributions.</summary>
internal sealed class QuestionOptions
{
    private const int MostLevels = 100;

    private static readonly Option<string> Quantiles = Flags.Value(
        "--quantiles", "levels", "Such as 0.05,0.95. Also give each output's standard deviation, and these quantiles and shortfalls.");
    private static readonly Option<bool> Sensitivity = new("--sensitivity")
    {
        Description = "Estimate the share of each output's variance that is due to each input.",
    };

    private static readonly Option<string> FailureBelow = Flags.Value(
        "--failure-below", "[output=]value", "Estimate the probability that an output is at or below this, in place of the means.");
    private static readonly Option<string> FarQuantile = Flags.Value(
        "--far-quantile", "[output=]level", "Choose the points for one quantile far in a tail, such as 0.99999, in place of the means.");
    private static readonly Option<string> FarShortfall = Flags.Value(
        "--far-shortfall", "[output=]level", "The same for the mean of an output above that quantile.");

    // The option that names an output and a number, if one was given.
    private readonly Option<string>? aimed;
    private readonly string? output;
    private readonly double number;

    public QuestionOptions(Invocation call)
    {
        Option<string>[] given = Array.FindAll([FailureBelow, FarQuantile, FarShortfall], option => call.Text(option) is not null);
        IsSensitivity = call.Has(Sensitivity);
        string[] names = [.. given.Select(option => option.Name), .. IsSensitivity ? [Sensitivity.Name] : (string[])[]];
        if (names is [string first, string second, ..])
            throw new UsageException($"{first} and {second} need different points. Ask each in its own run. They can share a journal.");
        aimed = given.FirstOrDefault();
        if (aimed is not null) (output, number) = Aim(aimed, call.Text(aimed)!);
        if (call.Text(Quantiles) is string list) Levels = LevelsOf(list);
    }

    public static Option[] All => [Quantiles, Sensitivity, FailureBelow, FarQuantile, FarShortfall];

    /// <summary>Those of --quantiles, in rising order. Null without it.</summary>
    public double[]? Levels { get; }

    public bool IsSensitivity { get; }

    public double? Threshold => aimed == FailureBelow ? number : null;

    /// <summary>The level of a far quantile or shortfall.</summary>
    public double? FarLevel => aimed == FarQuantile || aimed == FarShortfall ? number : null;

    public StudyResult Ask(Study study, IntegrationOptions options, bool wantsReport, CancellationToken cancellation)
    {
        try
        {
            return Start().GetAwaiter().GetResult();
        }
        catch (ArgumentException refusal) when (aimed is not null && refusal.ParamName is "output" or "threshold" or "level")
        {
            throw new UsageException($"{aimed.Name}: {Tool.WithoutParameter(refusal)}");
        }

        Task<StudyResult> Start()
        {
            if (IsSensitivity) return study.SensitivityAsync(options, cancellation);
            if (aimed == FailureBelow) return study.FailureProbabilityAsync(output, number, options, cancellation);
            if (aimed == FarQuantile) return study.QuantileAsync(output, number, options, cancellation);
            if (aimed == FarShortfall) return study.ExpectedShortfallAsync(output, number, options, cancellation);
            bool wantsDistributions = wantsReport || Levels is not null;
            return wantsDistributions ? study.PropagateAsync(options, cancellation) : study.MeansAsync(options, cancellation);
        }
    }

    private static (string?, double) Aim(Option<string> option, string text)
    {
        int sign = text.LastIndexOf('=');
        (string? name, string value) = (sign < 0 ? null : text[..sign], text[(sign + 1)..]);
        if (option != FailureBelow) return (name, Level(option, value));
        return Invocation.TryReal(value, out double threshold)
            ? (name, threshold)
            : throw new UsageException($"{option.Name} must be a number, or an output and a number such as margin=0, but is '{text}'.");
    }

    private static double[] LevelsOf(string list)
    {
        double[] levels = [.. Invocation.Items(list).Select(item => Level(Quantiles, item)).Distinct().Order()];
        return levels.Length <= MostLevels
            ? levels
            : throw new UsageException($"{Quantiles.Name} takes at most {MostLevels} levels, but has {levels.Length}.");
    }

    private static double Level(Option option, string text) => Invocation.TryReal(text, out double level) && level is > 0 and < 1
        ? level
        : throw new UsageException($"{option.Name}: a level must lie strictly between 0 and 1, such as 0.95 for 95%, but is '{text}'.");
}
