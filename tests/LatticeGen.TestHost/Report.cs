namespace LatticeGen.TestHost;

/// <summary>A process's one line of result. MPI launchers splice what ranks print, even within a line, so ranks use files.</summary>
public static class Report
{
    /// <summary>The environment variable that names a folder for the reports. Without it they are printed.</summary>
    public const string Variable = "LATTICEGEN_TEST_REPORTS";

    public static string[] ReadAll(string folder) => Array.ConvertAll(Directory.GetFiles(folder, "*.txt"), File.ReadAllText);

    internal static void Write(string line)
    {
        if (Environment.GetEnvironmentVariable(Variable) is not string folder)
        {
            Console.WriteLine(line);
            return;
        }

        // When one rank fails, the launcher may kill another while it writes.
        string path = Path.Combine(folder, $"{Environment.ProcessId}");
        File.WriteAllText(path, line);
        File.Move(path, path + ".txt");
    }
}
