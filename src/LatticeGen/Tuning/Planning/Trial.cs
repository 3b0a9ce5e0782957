using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A plan, tried on one shift of its lattices.</summary>
internal sealed class Trial(TuningData tuning, Sample sample, Gauge gauge, Reading reading)
{
    private (double Setting, double[][] Residuals, double[] Constants, double[] Errors)? known;

    public TuningData Tuning => tuning;

    public Sample Sample => sample;

    /// <summary>The tuning, with the constants that keep a Jacobian from multiplying the mean.</summary>
    public TuningData Plan => Known.Constants.All(constant => constant == 0) ? tuning : tuning with
    {
        Controls = [.. Known.Constants.Select((constant, c) => (tuning.Controls.ElementAtOrDefault(c) ?? new([])).Plus(constant))],
    };

    /// <summary>For each watched component, what the lattice sums.</summary>
    public double[][] Residuals => Known.Residuals;

    /// <summary>For each, about the standard deviation of one replication.</summary>
    public double[] Errors => Known.Errors;

    /// <inheritdoc cref="Gauge.Freedom"/>
    public double Freedom => gauge.Freedom;

    /// <summary>How many times less variance it has than independent points under the same plan, in its worst component.</summary>
    public double LatticeGain =>
        Residuals.Zip(Errors, (values, error) => Math.Pow(Dense.Deviation(values) / error, 2) / values.Length).Where(double.IsFinite)
            .DefaultIfEmpty(1).Min();

    /// <summary>The power of 1 / N by which the error falls, given that a lattice of a few points gains nothing.</summary>
    public double Rate => Math.Clamp(0.5 + Math.Log(LatticeGain) / (2 * Math.Log(sample.Count / 4.0)), 0.5, 4);

    // The values of a logarithm change with its shift, and those of a tail with its threshold.
    private (double Setting, double[][] Residuals, double[] Constants, double[] Errors) Known =>
        known?.Setting == reading.Setting ? known.Value : (known = Compute()).Value;

    /// <summary>The error that its lattices would have on other values at its points, less the best multiple of the Jacobian.</summary>
    public double ErrorOf(double[] values)
    {
        TakeOffConstant(values);
        return gauge.ErrorOf(values);
    }

    private (double, double[][], double[], double[]) Compute()
    {
        double[][] residuals = reading.Weighted(sample);
        for (int c = 0; c < sample.Controls.Length; c++) Columns.AddScaled(-1, sample.Controls[c], residuals[c]);
        double[] constants = Array.ConvertAll(residuals, TakeOffConstant);
        return (reading.Setting, residuals, constants, Array.ConvertAll(residuals, gauge.ErrorOf));
    }

    private double TakeOffConstant(double[] values)
    {
        if (!reading.MayFit || !tuning.Maps.Any(CoordinateMaps.HasJacobian)) return 0;
        double[] factors = sample.Factors;
        double constant = Dense.Round(Dense.Dot(factors, values) / Dense.Dot(factors, factors), 12);
        if (!double.IsFinite(constant)) return 0;
        Columns.AddScaled(-constant, factors, values);
        Columns.Affine(constant, 1, values, values);
        return constant;
    }
}
