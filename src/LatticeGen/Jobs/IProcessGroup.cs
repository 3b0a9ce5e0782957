namespace LatticeGen;

/// <summary>
/// Processes that run the same integration together. It is all that LatticeGen needs of a cluster engine:
/// the LatticeGen.Mpi package implements it, and so can any other transport.
/// </summary>
public interface IProcessGroup
{
    /// <summary>This process's number, from 0 to <see cref="Size"/> - 1.</summary>
    int Rank { get; }

    /// <summary>The number of processes.</summary>
    int Size { get; }

    /// <summary>Waits until every process has called it, and gives each all the messages, by rank.</summary>
    /// <exception cref="ProcessGroupException">A process left the group, or the transport failed.</exception>
    byte[][] AllGather(byte[] message);
}
