namespace LatticeGen;

/// <summary>The uncertain inputs of a model, by name: at most 1,000, each with its distribution.</summary>
public sealed class Inputs
{
    internal const int MostInputs = 1000;

    private readonly Dictionary<string, int> places;

    /// <summary>Independent inputs. Put those that matter most first.</summary>
    public Inputs(params (string Name, InputDistribution Distribution)[] inputs)
        : this([.. inputs ?? throw new ArgumentNullException(nameof(inputs))], correlation: null)
    {
    }

    private Inputs((string Name, InputDistribution Distribution)[] inputs, double[,]? correlation)
    {
        Require.InRange(inputs.Length, 1, MostInputs, "inputs.Length");
        Names = Array.ConvertAll(inputs, input => input.Name).AsReadOnly();
        ColumnNames.Check(Names, nameof(inputs));
        InputDistribution[] distributions =
            Array.ConvertAll(
                inputs, input => input.Distribution ?? throw Require.Invalid(nameof(inputs), $"{input.Name} has no distribution."));
        Distributions = distributions.AsReadOnly();
        places = Enumerable.Range(0, Count).ToDictionary(j => Names[j], StringComparer.OrdinalIgnoreCase);
        Measure = new InputMeasure(distributions, correlation);
    }

    /// <summary>The number of inputs, constants included.</summary>
    public int Count => Names.Count;

    /// <summary>In the order in which a model is given their values.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>In the same order.</summary>
    public IReadOnlyList<InputDistribution> Distributions { get; }

    /// <summary>Their joint distribution, for <see cref="IntegrationOptions.Measure"/>.</summary>
    public Measure Measure { get; }

    /// <summary>Reads a sheet with the columns name and distribution, and perhaps a sheet of correlations.</summary>
    /// <exception cref="InvalidDataException">The message gives the file, the line and the cause.</exception>
    public static Inputs Load(string path, string? correlationPath = null)
    {
        var inputs = new Inputs(InputsSheet.Read(path));
        if (correlationPath is null) return inputs;
        double[,] correlation = CorrelationSheet.Read(correlationPath, inputs);
        try
        {
            return inputs.WithCorrelation(correlation);
        }
        catch (ArgumentException)
        {
            throw TextFile.Error(
                correlationPath, 1, "no inputs can have all these correlations at once: the matrix has a negative eigenvalue");
        }
    }

    /// <summary>The same inputs, joined by a Gaussian copula: the matrix holds the correlations of their normal scores.</summary>
    public Inputs WithCorrelation(double[,] correlation) =>
        new([.. Names.Zip(Distributions)], correlation ?? throw new ArgumentNullException(nameof(correlation)));

    /// <summary>The place of an input in a point. Capitals do not matter.</summary>
    public int IndexOf(string name) => Find(name) is >= 0 and int place
        ? place
        : throw Require.Invalid(nameof(name), $"There is no input '{name}'. There are {string.Join(", ", Names)}.");

    internal int Find(string name) => places.GetValueOrDefault(name, -1);

    /// <summary>A point in words, for a message.</summary>
    internal string Describe(IEnumerable<double> point) =>
        string.Join(", ", Names.Zip(point, (name, value) => $"{name} = {PrintedNumber.Of(value)}"));
}
