namespace LatticeGen;

/// <summary>A shared run cannot go on: another process failed or left, the processes disagree, or their transport is missing.</summary>
/// <param name="message">The cause, with the rank where it arose.</param>
public sealed class ProcessGroupException(string message) : Exception(message);
