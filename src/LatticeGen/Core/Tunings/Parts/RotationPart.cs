namespace LatticeGen.Core;

/// <summary>For normal y: z = Q y, where Q is the product of the reflections along these vectors, the last of which acts first.</summary>
internal sealed record RotationPart(double[][] Reflections) : FormPart
{
    public override bool HasWeights => false;

    public static FormPart? Read(TuningLines lines, Form form)
    {
        var reflections = new List<double[]>();
        while (form.IsNormal && lines.IsNext("reflection"))
        {
            double[] vector = lines.PerVariable("reflection", -10, 10);
            reflections.Add(vector.Any(x => Math.Abs(x) > 1e-6) ? vector : throw lines.Fail("a reflection needs a direction"));
        }

        return reflections.Count == 0 ? null : new RotationPart([.. reflections]);
    }

    public override IEnumerable<string> Lines() => Reflections.Select(vector => TuningWriter.Line("reflection", vector));
}
