namespace LatticeGen.Tests;

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals and pipes." : null;
}
