using LatticeGen.Reports;

namespace LatticeGen;

/// <summary>
/// Results as one HTML page with figures, which needs no other file, no network and no script. Making it calls no model.
/// </summary>
/// <remarks>Names are shown as text, whatever they hold. Of many outputs or inputs it shows some, and says so.</remarks>
public sealed record ResultReport
{
    private const int MostLevels = 100;

    /// <summary>An empty report, for results that were got without a study. Add them with <c>With</c>.</summary>
    public ResultReport()
    {
    }

    /// <summary>A study's answer, the distribution of each output, the failed calls and the warnings.</summary>
    /// <exception cref="ArgumentException">The study still waits for calls.</exception>
    public ResultReport(StudyResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (result.Pending > 0)
            throw Require.Invalid(nameof(result), $"There is nothing to report yet: {result.Pending} calls are pending in the journal.");
        Content = ReportContent.Of(result);
    }

    /// <summary>The page's heading.</summary>
    public string Title { get; init => field = value ?? throw new ArgumentNullException(nameof(Title)); } = "Uncertainty report";

    /// <summary>A line under the heading, such as the model's command or version. None by default.</summary>
    public string? Description { get; init; }

    /// <summary>
    /// The levels of the quantiles and shortfalls: at most 100, each strictly between 0 and 1. They are kept in rising order, each
    /// once. By default 0.05, 0.5 and 0.95.
    /// </summary>
    public IReadOnlyList<double> Levels
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Levels));
            Require.InRange(value.Count, 0, MostLevels, "Levels.Count");
            field = [.. value.Select(level => Require.Level(level, nameof(Levels))).Distinct().Order()];
        }
    } = [0.05, 0.5, 0.95];

    private ReportContent Content { get; init; } = new();

    /// <summary>The same report with one more output: its numbers, its histogram and its distribution function.</summary>
    public ResultReport With(string name, OutputDistribution output)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(output);
        return this with { Content = Content with { Outputs = [.. Content.Outputs, (name, output)] } };
    }

    /// <summary>The same report with the sensitivity of one more output.</summary>
    public ResultReport With(string name, SobolIndices indices)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(indices);
        return this with { Content = Content with { Sensitivities = [.. Content.Sensitivities, (name, indices)] } };
    }

    /// <summary>The same report with a probability of failure and its modes.</summary>
    /// <param name="name">The name of what fails.</param>
    /// <param name="failure">A probability from <see cref="Reliability"/>.</param>
    /// <param name="inputNames">One for each variable of the limit state. With none, they are x[0], x[1] and so on.</param>
    public ResultReport WithFailure(string name, Estimate failure, IReadOnlyList<string>? inputNames = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(failure);
        if (failure.Value < 0 || failure.Interval.Lower > 1 || double.IsNaN(failure.Value))
            throw Require.OutOfRange(nameof(failure), $"A probability lies in [0, 1], but this is {failure.Value}.");
        int d = failure.Rule?.Dimension ?? inputNames?.Count ?? 0;
        string[] inputs = [.. inputNames ?? Enumerable.Range(0, d).Select(j => $"x[{Core.NumberText.Of(j)}]")];
        Require.Length(inputs.Length, d, nameof(inputNames));
        if (inputs.Any(input => input is null)) throw Require.Invalid(nameof(inputNames), $"An input's name is null.");
        var finding = new FailureFinding(name, "probability of failure", failure, new(inputs, laws: null));
        return this with { Content = Content with { Failures = [.. Content.Failures, finding] } };
    }

    /// <summary>The page. The same results give the same text, in every culture.</summary>
    public string ToHtml()
    {
        string? facts = Content.Study is { } study ? StudySections.Facts(study) : null;
        return Document.Of(Title, Description, facts, Content.Sections(Levels));
    }

    /// <summary>Writes the page in UTF-8, whole or not at all.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        TextFile.Write(path, [ToHtml()]);
    }

    /// <summary>For a terminal: a table of the numbers of every output's distribution, and a line for each of their warnings.</summary>
    public override string ToString()
    {
        OutputNumbers[] outputs = [.. Content.Outputs.Select(output => new OutputNumbers(output.Name, output.Output, Levels, Levels))];
        IEnumerable<string> tables = outputs.SelectMany(numbers => numbers.Table(numbers.Name).ToLines().Prepend("")).Skip(1);
        IEnumerable<string> warnings = outputs.SelectMany(numbers => numbers.Cautions).SelectMany(caution => caution.Warnings.Explain());
        return string.Join(Environment.NewLine, tables.Concat(warnings.Distinct().Select(line => "warning " + line)));
    }
}
