using System.Text.Json;
using System.Text.RegularExpressions;

namespace LatticeGen.Tests;

/// <summary>The page as Chromium builds it.</summary>
public class BrowserTests : Scratch
{
    private const string Tags = "html head meta title link style body header main nav section h1 h2 p ul li a strong span div dl dt dd "
        + "table caption thead tbody tr th td svg desc rect text path circle polygon polyline";

    private const string Titles = "^(Histogram|Distribution function|Sensitivity|Failure modes) of .";

    [NeedsFact("chromium")]
    public async Task HostileNamesStayTextNothingIsFetchedAndEveryFigureFits()
    {
        IntegrationOptions options = Beam.Budget(400) with { OnFailure = FailurePolicy.Skip };
        StudyResult result = await Samples.HostileStudy().SensitivityAsync(options);
        Estimate failure = Reliability.FailureProbability(2, x => 3 - Math.Max(x[0], x[1]), Samples.Normal(2));
        string markup = string.Concat(Samples.HostileNames[..5]);
        new ResultReport(result) { Title = markup, Description = markup }
            .WithFailure(markup, failure, Samples.HostileNames[..2])
            .With(new string('M', 5000), Samples.Of(z => -123456789 + 1e-5 * z, 256))
            .Save(PathOf("report.html"));

        Assert.All(Inspect().EnumerateArray(), view =>
        {
            string[] Strings(string name) => [.. view.GetProperty(name).EnumerateArray().Select(item => item.GetString()!)];

            Assert.Empty(Strings("tags").Except(Tags.Split(' ')));
            Assert.DoesNotContain(Strings("attributes"), name => Regex.IsMatch(name, "^(on|src|style)"));
            Assert.All(Strings("links"), link => Assert.Matches(@"^(#part\d+|data:,)$", link));
            Assert.Empty(Strings("fetched"));

            string[] texts = [.. Strings("texts").Select(text => text.Replace("\u200E", ""))];
            Assert.Empty(Samples.HostileNames.Append(markup).Except(texts));
            Assert.Contains(texts, text => text.Contains("</td><script>alert(2)</script>"));

            Assert.Empty(Strings("misplaced"));
            Assert.Equal(0, view.GetProperty("overflow").GetInt32());
            Assert.Equal(2 * 3 + 1 + 2, view.GetProperty("figures").GetArrayLength());
            Assert.All(view.GetProperty("figures").EnumerateArray(), figure =>
            {
                Assert.Matches(Titles, figure.GetProperty("title").GetString());
                Assert.InRange(figure.GetProperty("width").GetDouble(), 280, 500);
                Assert.InRange(figure.GetProperty("height").GetDouble(), 100, 800);
                Assert.True(figure.GetProperty("ink").GetDouble() > 50);
            });
        });
    }

    private JsonElement Inspect()
    {
        File.Copy(Path.Combine(Repository.Root, "tests", "LatticeGen.Tests", "Reports", "inspect.html"), PathOf("inspect.html"));

        // Chromium does not start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        (int code, string[] lines, string errors) = Child.Run(
        [
            "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", .. sandbox, $"--user-data-dir={PathOf("profile")}",
            "--allow-file-access-from-files", "--dump-dom", new Uri(PathOf("inspect.html")).AbsoluteUri,
        ]);
        Match found = Regex.Match(string.Concat(lines), "<pre>(.+?)</pre>");
        Assert.True(code == 0 && found.Success, errors);
        return JsonDocument.Parse(Uri.UnescapeDataString(found.Groups[1].Value)).RootElement;
    }
}
