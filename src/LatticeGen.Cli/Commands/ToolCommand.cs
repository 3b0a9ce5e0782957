using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>A command, with the example that its help shows.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, string example, params Option[] options)
        : base(name, description)
    {
        Example = $"latticegen {name} {example}";
        foreach (Option option in options) Options.Add(option);
        Options.Add(Flags.Json);
    }

    public string Example { get; }

    public abstract void Execute(Invocation call);
}
