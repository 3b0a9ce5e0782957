using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Independent measures, one after another. It starts from normal variables only where all its factors do.</summary>
internal sealed class ProductMeasure(Measure[] factors) : Measure(CountVariables(factors))
{
    internal override bool HasWeights { get; } = Array.Exists(factors, factor => factor.HasWeights);

    internal override int Roundings => factors.Sum(factor => factor.Roundings + (factor.TakesNormals && !TakesNormals ? 8 : 0));

    internal override bool HasInfiniteSides => Array.Exists(factors, factor => factor.HasInfiniteSides);

    internal override bool IsEmpty => Array.Exists(factors, factor => factor.IsEmpty);

    internal override bool IsIndependent => Array.TrueForAll(factors, factor => factor.IsIndependent);

    internal override bool TakesNormals { get; } = Array.TrueForAll(factors, factor => factor.TakesNormals);

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        foreach (Measure factor in factors)
        {
            int size = factor.Dimension * weights.Length;
            if (factor.TakesNormals && !TakesNormals) StandardNormal.FromUniform(source[..size]);
            factor.Apply(source[..size], points[..size], weights);
            source = source[size..];
            points = points[size..];
        }
    }

    internal override void MarkEnds(ref Block block, int first)
    {
        foreach (Measure factor in factors)
        {
            factor.MarkEnds(ref block, first);
            first += factor.Dimension;
        }
    }

    internal override string? Hint(ReadOnlySpan<double> point, int first)
    {
        foreach (Measure factor in factors)
        {
            if (factor.Hint(point, first) is string hint) return hint;
            first += factor.Dimension;
        }

        return null;
    }

    internal override int SourceOf(int variable)
    {
        (int k, int first) = (0, 0);
        while (variable >= first + factors[k].Dimension) first += factors[k++].Dimension;
        return first + factors[k].SourceOf(variable - first);
    }

    internal override Measure ForTuning() => new ProductMeasure(Array.ConvertAll(factors, factor => factor.ForTuning()));

    internal override string Describe() =>
        $"the product of ({string.Join("), (", factors.Select(factor => $"{factor.Dimension}: {factor.Describe()}"))})";

    private static int CountVariables(Measure[] factors)
    {
        CheckDimension(factors.Length, nameof(factors));
        if (Array.IndexOf(factors, null) is >= 0 and int missing) throw Require.Invalid(nameof(factors), $"factors[{missing}] is null.");
        long total = factors.Sum(factor => (long)factor.Dimension);
        return total <= Limits.MaxVariables ? (int)total
            : throw Require.OutOfRange(
                nameof(factors), $"A product has at most {Limits.MaxVariables} variables, but this one has {total}.");
    }
}
