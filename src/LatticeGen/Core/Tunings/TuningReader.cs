namespace LatticeGen.Core;

/// <summary>Reads the .latticetuning format, and refuses whatever would not keep the integral.</summary>
internal sealed class TuningReader(KeyedLines lines)
{
    private const double Huge = 1e290;

    private int d;

    /// <exception cref="TableFormatException">The text is not a whole, undamaged tuning.</exception>
    public static TuningData Read(IEnumerable<string> text) =>
        new TuningReader(new(text, TuningWriter.Keyword, TuningWriter.Version)).ReadTuning();

    private TuningData ReadTuning()
    {
        d = lines.Count("d");
        lines.Check(Checks.Dimension(d));
        bool measureIsNormal = lines.Choice("measure", TuningWriter.VariableNames) == 1;
        (long pilot, double rate, int points) = (lines.Whole("pilot"), lines.Real("rate"), lines.Count("points"));
        lines.Check(Checks.TunedPoints(points));
        int entries = lines.Count("entries");
        lines.Check(Checks.Entries(entries, d));
        double alpha = lines.Real("alpha");
        lines.Check(Checks.Alpha(alpha));
        double[] weights = PerVariable("weights", 0, Huge);
        lines.Check(new SpaceModel(new(Family.Korobov, d, alpha, null, new(weights))).Overflow);

        string[] maps = Words("maps", d, d);
        if (maps.Distinct().FirstOrDefault(name => !TuningData.IsMap(name)) is string unknown)
            throw lines.Fail($"there is no map named {NumberText.Quote(unknown)}");
        Form form = ReadForm(measureIsNormal);
        if (Array.LastIndexOf(maps, TuningData.EdgeMap) != (form.Edge is null ? -1 : 0))
            throw lines.Fail("the first map, and no other, is 'edge' where there is an edge");

        double[] offsets = Coefficients(Words("offsets", 0, Limits.MaxComponents));
        var controls = new List<Polynomial>();
        while (lines.IsNext("control") && lines.Take("control") is not null) controls.Add(ReadPolynomial(firstVariable: 0));
        if (controls.Count != 0 && controls.Count != offsets.Length) throw lines.Fail("there must be a control for each offset, or none");
        lines.End();
        return new(measureIsNormal, form, maps)
        {
            Offsets = offsets,
            Controls = [.. controls],
            Alpha = alpha,
            Weights = weights,
            Points = points,
            Entries = entries,
            Rate = rate,
            PilotEvaluations = pilot,
        };
    }

    private Form ReadForm(bool measureIsNormal)
    {
        var form = new Form(IsNormal: lines.Choice("variables", TuningWriter.VariableNames) == 1);
        if (lines.IsNext("singular")) form = form with { Singular = Array.ConvertAll(Words("singular", 1, d), lines.ToCount) };
        if (!form.IsNormal)
        {
            if (measureIsNormal) throw lines.Fail("a normal measure has normal variables");
            return form with { Tilts = Optional("tilts", 1e-6, 1e6) };
        }

        form = form with { Shift = Optional("shift", -40, 40), Scales = Optional("scales", 1e-12, 100) };
        var reflections = new List<double[]>();
        while (lines.IsNext("reflection"))
        {
            reflections.Add(PerVariable("reflection", -10, 10));
            if (!reflections[reflections.Count - 1].Any(x => Math.Abs(x) > 1e-6)) throw lines.Fail("a reflection needs a direction");
        }

        form = form with { Reflections = [.. reflections] };
        if (!lines.IsNext("edge")) return form;
        if (form.Shift.Length + form.Scales.Length > 0) throw lines.Fail("an edge goes with no shift and no scales");
        return form with { EdgeSide = 2 * lines.Choice("edge", ["-1", "1"]) - 1, Edge = ReadPolynomial(firstVariable: 1) };
    }

    private Polynomial ReadPolynomial(int firstVariable)
    {
        Term[] terms = ReadTerms("term", 0, Polynomial.MaxFactors, firstVariable), inner = ReadTerms("inner", 1, 1, firstVariable);
        double[] outer = inner.Length == 0 ? [] : Coefficients(Words("outer", 1, Polynomial.MaxOuterDegree + 1));
        return new(terms) { Inner = inner, Outer = outer, Links = ReadLinks(firstVariable) };
    }

    private Link[] ReadLinks(int firstVariable)
    {
        var links = new List<Link>();
        var used = new HashSet<int>();
        int rows = 1;
        while (lines.IsNext("link"))
        {
            string[] words = Words("link", 4, 2 + Link.MaxRank * Link.MaxRank * (Polynomial.MaxDegree + 1));
            (int variable, int columns) = (lines.ToCount(words[0]), lines.ToCount(words[1]));
            if (variable < firstVariable || variable >= d || !used.Add(variable)) throw lines.Fail("each link needs a variable of its own");
            if (columns is < 1 or > Link.MaxRank) throw lines.Fail($"a link has 1 to {NumberText.Of(Link.MaxRank)} columns");
            var link = new Link(variable, rows, columns, Coefficients(words.Skip(2)));
            if (link.Coefficients.Length % (rows * columns) != 0 || link.Degree is < 1 or > Polynomial.MaxDegree)
                throw lines.Fail($"the entries of a link have one degree, from 1 to {NumberText.Of(Polynomial.MaxDegree)}");
            links.Add(link);
            rows = columns;
        }

        return rows == 1 ? [.. links] : throw lines.Fail("the last link has one column");
    }

    private double[] Coefficients(IEnumerable<string> words) => [.. words.Select(word => Between(word, -Huge, Huge))];

    private Term[] ReadTerms(string key, int leastFactors, int mostFactors, int firstVariable)
    {
        var terms = new List<Term>();
        while (lines.IsNext(key))
        {
            string[] words = Words(key, 1 + leastFactors, 1 + mostFactors);
            Factor[] factors = [.. words.Skip(1).Select(word => ReadFactor(word, firstVariable))];
            if (factors.Select(factor => factor.Variable).Distinct().Count() < factors.Length)
                throw lines.Fail("a term has each variable at most once");
            terms.Add(new(Between(words[0], -Huge, Huge), factors));
        }

        return [.. terms];
    }

    private Factor ReadFactor(string word, int firstVariable)
    {
        int[] numbers = Array.ConvertAll(word.Split(':'), lines.ToCount);
        return numbers.Length == 2 && numbers[0] >= firstVariable && numbers[0] < d && numbers[1] is >= 1 and <= Polynomial.MaxDegree
            ? new(numbers[0], numbers[1])
            : throw lines.Fail($"{NumberText.Quote(word)} is not a variable and a degree");
    }

    private double[] Optional(string key, double least, double most) => lines.IsNext(key) ? PerVariable(key, least, most) : [];

    private double[] PerVariable(string key, double least, double most) =>
        Array.ConvertAll(Words(key, d, d), word => Between(word, least, most));

    private double Between(string word, double least, double most) => lines.ToReal(word) is var value && value >= least && value <= most
        ? value
        : throw lines.Fail($"{NumberText.Quote(word)} is not in [{NumberText.Of(least)}, {NumberText.Of(most)}]");

    private string[] Words(string key, int least, int most)
    {
        var words = new List<string>();
        foreach (string[] run in lines.Take(key).Select(word => word.Split(['*'], 2)))
            words.AddRange(Enumerable.Repeat(run[0], Math.Min(run.Length == 1 ? 1 : lines.ToCount(run[1]), most + 1 - words.Count)));
        return words.Count >= least && words.Count <= most
            ? [.. words]
            : throw lines.Fail(FormattableString.Invariant($"'{key}' takes {(least == most ? "" : least + " to ")}{most} values"));
    }
}
