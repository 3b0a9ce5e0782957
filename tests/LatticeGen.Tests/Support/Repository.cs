namespace LatticeGen.Tests;

internal static class Repository
{
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    public static string Data(string name) => Path.Combine(Root, "tests", "LatticeGen.Tests", "Data", name);

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "LatticeGen.sln")) ? folder.FullName : Find(folder.Parent!);
}
