namespace LatticeGen.Core;

/// <summary>A polynomial's lines in a tuning's file.</summary>
internal static class PolynomialText
{
    public static Polynomial Read(TuningLines lines, int firstVariable)
    {
        Term[] terms = Terms(lines, "term", 0, Polynomial.MaxFactors, firstVariable), inner = Terms(lines, "inner", 1, 1, firstVariable);
        double[] outer = inner.Length == 0 ? [] : lines.Coefficients(lines.Words("outer", 1, Polynomial.MaxOuterDegree + 1));
        return new(terms) { Inner = inner, Outer = outer, Links = Links(lines, firstVariable) };
    }

    public static IEnumerable<string> Lines(Polynomial polynomial)
    {
        foreach (Term term in polynomial.Terms) yield return Line("term", term);
        foreach (Term term in polynomial.Inner) yield return Line("inner", term);
        if (polynomial.Outer.Length > 0) yield return "outer " + NumberText.Join(" ", polynomial.Outer);
        foreach (Link link in polynomial.Links)
            yield return $"link {NumberText.Join(" ", [link.Variable, link.Columns])} {NumberText.Join(" ", link.Coefficients)}";
    }

    private static string Line(string key, Term term) =>
        string.Join(
            " ",
            [key, NumberText.Of(term.Coefficient), .. term.Factors.Select(f => $"{NumberText.Of(f.Variable)}:{NumberText.Of(f.Degree)}")]);

    private static Link[] Links(TuningLines lines, int firstVariable)
    {
        var links = new List<Link>();
        var used = new HashSet<int>();
        int rows = 1;
        while (lines.IsNext("link"))
        {
            string[] words = lines.Words("link", 4, 2 + Link.MaxRank * Link.MaxRank * (Polynomial.MaxDegree + 1));
            (int variable, int columns) = (lines.Text.ToCount(words[0]), lines.Text.ToCount(words[1]));
            if (variable < firstVariable || variable >= lines.Dimension || !used.Add(variable))
                throw lines.Fail("each link needs a variable of its own");
            if (columns is < 1 or > Link.MaxRank) throw lines.Fail($"a link has 1 to {NumberText.Of(Link.MaxRank)} columns");
            var link = new Link(variable, rows, columns, lines.Coefficients(words.Skip(2)));
            if (link.Coefficients.Length % (rows * columns) != 0 || link.Degree is < 1 or > Polynomial.MaxDegree)
                throw lines.Fail($"the entries of a link have one degree, from 1 to {NumberText.Of(Polynomial.MaxDegree)}");
            links.Add(link);
            rows = columns;
        }

        return rows == 1 ? [.. links] : throw lines.Fail("the last link has one column");
    }

    private static Term[] Terms(TuningLines lines, string key, int leastFactors, int mostFactors, int firstVariable)
    {
        var terms = new List<Term>();
        while (lines.IsNext(key))
        {
            string[] words = lines.Words(key, 1 + leastFactors, 1 + mostFactors);
            Factor[] factors = [.. words.Skip(1).Select(word => Factor(lines, word, firstVariable))];
            if (factors.Select(factor => factor.Variable).Distinct().Count() < factors.Length)
                throw lines.Fail("a term has each variable at most once");
            terms.Add(new(lines.Between(words[0], -TuningLines.Huge, TuningLines.Huge), factors));
        }

        return [.. terms];
    }

    private static Factor Factor(TuningLines lines, string word, int firstVariable)
    {
        int[] numbers = Array.ConvertAll(word.Split(':'), lines.Text.ToCount);
        bool isVariable = numbers.Length == 2 && numbers[0] >= firstVariable && numbers[0] < lines.Dimension;
        return isVariable && numbers[1] is >= 1 and <= Polynomial.MaxDegree
            ? new(numbers[0], numbers[1])
            : throw lines.Fail($"{NumberText.Quote(word)} is not a variable and a degree");
    }
}
