using System.Diagnostics;
using System.Globalization;

namespace LatticeGen.TestHost;

/// <summary>Plays a user's simulator, y = load length^2, well or badly, so that the tests of studies need no other compiler.</summary>
internal static class PlayedModel
{
    /// <param name="manner">How it behaves.</param>
    /// <param name="words">The two inputs, or a file with them, or nothing to answer line for line.</param>
    public static int Run(string manner, string[] words)
    {
        if (manner == "sleep") Thread.Sleep(Timeout.Infinite);
        if (manner == "hang") Hang(words[0]);
        if (words.Length > 0) return Answer(manner, words is [string file] ? File.ReadAllText(file).Split(' ')[1..] : words, Console.Out);
        using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
        if (manner == "banner") output.WriteLine(2024);
        while (Console.ReadLine() is string line)
        {
            if (manner == "banner") Thread.Sleep(150);
            if (Answer(manner, line.Split(' '), output) is not 0 and int code) return code;
            if (manner == "once") break;
        }

        return 0;
    }

    private static int Answer(string manner, string[] words, TextWriter output)
    {
        double[] x = Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
        string y = (x[0] * x[1] * x[1]).ToString("R", CultureInfo.InvariantCulture);
        if (manner == "flood")
        {
            Console.Error.Write(new string('e', 3_000_000));
            output.WriteLine(new string('o', 3_000_000));
        }

        if (manner == "crash" && x[1] > 2.8)
        {
            Console.Error.WriteLine("step 1\nthe mesh is tangled");
            return 7;
        }

        output.WriteLine(manner == "garbage" && x[1] > 2.8 ? "Segmentation at 0x1f" : manner == "twice" ? $"{y}\n{y}" : y);
        return 0;
    }

    // It notes its own process and that of a child, in a file that appears whole.
    private static void Hang(string path)
    {
        using Process child = Process.Start(Environment.ProcessPath!, [typeof(PlayedModel).Assembly.Location, "model", "sleep"]);
        File.WriteAllText(path + ".new", $"{Environment.ProcessId} {child.Id}");
        File.Move(path + ".new", path);
        Thread.Sleep(Timeout.Infinite);
    }
}
