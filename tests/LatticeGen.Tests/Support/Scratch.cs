namespace LatticeGen.Tests;

/// <summary>A base for tests that need a folder of their own.</summary>
public abstract class Scratch : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("latticegen-test").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string FileWith(string text, string name = "input.txt")
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }
}
