namespace LatticeGen.Reports;

/// <summary>An output's mean and standard deviation, and its quantiles and shortfalls at some levels.</summary>
internal sealed class OutputNumbers(
    string name, OutputDistribution output, IReadOnlyList<double> quantiles, IReadOnlyList<double> shortfalls)
{
    // An estimate with no finite interval is shown down to about this share of the output's standard deviation.
    private const double Resolution = 0.1;

    public string Name { get; } = UserText.Name(name);

    public OutputDistribution Output { get; } = output;

    public (string Label, Estimate Estimate)[] Rows { get; } =
    [
        ("mean", output.Mean),
        ("standard deviation", output.StandardDeviation),
        .. quantiles.Select(level => ($"{Shown.InFull(level)} quantile", output.Quantile(level))),
        .. shortfalls.Select(level => ($"{Shown.InFull(level)} shortfall", output.ExpectedShortfall(level))),
    ];

    public IEnumerable<Caution> Cautions
    {
        get
        {
            EstimateWarnings common = Rows.Aggregate(~EstimateWarnings.None, (all, row) => all & row.Estimate.Warnings);
            IEnumerable<Caution> own = Rows.Select(row => new Caution($"the {row.Label} of {Name}", row.Estimate.Warnings & ~common));
            return own.Prepend(new($"all numbers of {Name}", common));
        }
    }

    public Table Table(string corner)
    {
        double? resolution = Output.StandardDeviation.Value is > 0 and double spread ? Resolution * spread : null;
        return EstimateTable.Of(
            corner, Shown.Confidence(Output.Mean), Rows.Select(row => EstimateTable.Row(row.Label, row.Estimate, resolution)));
    }
}
