namespace LatticeGen;

/// <summary>The few changes to the environment that a program is started with.</summary>
internal static class ModelEnvironment
{
    // A model that is itself built with MPI would take these for its own launcher's, and wait for ranks that never come.
    private static readonly string[] OfLauncher = ["PMI_", "PMIX_", "OMPI_COMM_WORLD_", "OMPI_MCA_ess", "OMPI_MCA_orte_", "HYDI_"];

    public static void Prepare(IDictionary<string, string?> variables)
    {
        // LC_ALL would override the decimal point.
        if (variables.Remove("LC_ALL", out string? all) && all is { Length: > 0 }) variables["LANG"] = variables["LC_CTYPE"] = all;
        variables["LC_NUMERIC"] = "C";
        variables.TryAdd("PYTHONUNBUFFERED", "1");
        variables.TryAdd("GFORTRAN_UNBUFFERED_PRECONNECTED", "y");
        foreach (string name in variables.Keys.Where(IsOfLauncher).ToArray()) variables.Remove(name);
    }

    private static bool IsOfLauncher(string name) => OfLauncher.Any(start => name.StartsWith(start, StringComparison.Ordinal));
}
