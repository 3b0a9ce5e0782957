namespace LatticeGen.Core;

/// <summary>A model's lines of a tuning file.</summary>
internal static class ModelText
{
    private const int HeadValues = 5;

    public static ModelData? Read(TuningLines lines, bool measureIsNormal, int components)
    {
        if (lines.Version < 2 || !lines.IsNext("model")) return null;
        int[] hidden = Array.ConvertAll(lines.Words("model", 1, ModelData.MostLayers), lines.Text.ToCount);
        if (lines.Dimension > ModelData.MostVariables || components is < 1 or > ModelData.MostHeads)
            throw lines.Fail($"a model has at most {ModelData.MostVariables} variables, and 1 to {ModelData.MostHeads} offsets");
        if (hidden.Any(width => width is < 1 or > ModelData.MostWidth || width % ModelData.WidthStep != 0))
            throw lines.Fail($"the width of a layer is a multiple of {ModelData.WidthStep}, up to {ModelData.MostWidth}");
        int[] widths = [ModelData.Inputs(lines.Dimension, measureIsNormal), .. hidden, ModelData.Padded(components)];
        double[][] weights = [.. widths.Skip(1).Select((width, layer) => ReadLayer(lines, widths[layer] * width))];
        return new(widths, weights, [.. Enumerable.Range(0, components).Select(_ => ReadHead(lines))]);
    }

    public static IEnumerable<string> Lines(ModelData? model) => model is null ? [] :
    [
        "model " + NumberText.Join(" ", model.Widths.Skip(1).Take(model.Widths.Length - 2)),
        .. model.Weights.Select(layer => TuningWriter.Line("layer", layer)),
        .. model.Heads.SelectMany(head => new[]
        {
            TuningWriter.Line("head", [head.Scale, head.Centre, head.Spread, head.Least, head.Most]),
            TuningWriter.Line("means", head.Means),
        }),
    ];

    private static double[] ReadLayer(TuningLines lines, int count) =>
        Array.ConvertAll(lines.Words("layer", count, count), word => lines.Between(word, -ModelData.MostWeight, ModelData.MostWeight));

    private static ModelHead ReadHead(TuningLines lines)
    {
        string[] words = lines.Words("head", HeadValues, HeadValues);
        double Argument(int k) => lines.Between(words[k], -ModelData.MostArgument, ModelData.MostArgument);
        var head = new ModelHead(lines.Between(words[0], 0, TuningLines.Huge), Argument(1), Argument(2), Argument(3), Argument(4));
        if (head.Least > head.Most || head.Scale * Math.Sinh(Math.Max(-head.Least, head.Most)) > TuningLines.Huge)
            throw lines.Fail("the bounds of a head must rise, and keep its values below 1e290");
        return head with { Means = lines.Coefficients(lines.Words("means", ModelData.MeanRuns, ModelData.MeanRuns)) };
    }
}
