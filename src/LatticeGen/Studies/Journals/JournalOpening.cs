using System.Text;

namespace LatticeGen;

/// <summary>Opens a study's journal on the first process, refuses one of another study, and gives every process the same rows.</summary>
/// <param name="Path">Null to keep the calls in memory alone.</param>
/// <param name="Inputs">The study's.</param>
/// <param name="Model">The study's.</param>
/// <param name="Label">Stands for what cannot be seen of the model.</param>
/// <param name="Seed">Null to take the journal's, or a fresh one.</param>
/// <param name="AcceptsChangedModel">Whether the user vouches that the model's answers are still the same.</param>
internal sealed record JournalOpening(string? Path, Inputs Inputs, Model Model, string? Label, long? Seed, bool AcceptsChangedModel)
{
    /// <summary>The caller disposes of the file, which only the first process gets.</summary>
    public Journal Open(Collective collective, ref JournalFile? file)
    {
        (JournalFile? own, string[] lines, long fresh) = (null, [], JobRunner.FreshSeed());
        try
        {
            byte[] shared = collective.Step(() =>
            {
                if (collective.Rank > 0) return [];
                lines = (own = Path is null ? null : new(Path))?.Read() ?? [];
                return collective.Size == 1 ? [] : [.. BitConverter.GetBytes(fresh), .. Encoding.UTF8.GetBytes(string.Join('\n', lines))];
            })[0];
            if (collective.Rank > 0)
                (fresh, lines) = (BitConverter.ToInt64(shared), Encoding.UTF8.GetString(shared.AsSpan(sizeof(long))).Split('\n'));
        }
        finally
        {
            file = own;
        }

        JournalReader? read = lines.All(string.IsNullOrWhiteSpace) ? null : new(Path!, lines, Inputs);
        var journal = new Journal(Identity(read, fresh), Inputs, own, read);

        // Written at once, so that a journal that cannot be written costs no call.
        if (read is null) journal.Save();
        return journal;
    }

    private JournalIdentity Identity(JournalReader? read, long fresh)
    {
        string? model = Model.Identity is null ? null : JournalIdentity.HashOf($"{Model.Identity}\n{Label}");
        string[] outputs = Model.Outputs ?? (Model.IsByHand ? Model.UsualOutputs(1, Inputs) : []);
        if (read is null) return new(Seed ?? fresh, JournalIdentity.HashOf(Inputs), model, outputs);

        JournalIdentity stored = read.Identity;
        if (Seed is long seed && seed != stored.Seed) throw Refusal($"has the seed {stored.Seed}, and this run has {seed}. Give no seed");

        // While no call has given a number, there is nothing to confuse: the user is still getting the model to run.
        bool hasAnswers = read.Rows.Any(row => row.Values is not null);
        if (hasAnswers && model is not null && stored.Model is not null && model != stored.Model && !AcceptsChangedModel)
        {
            const string Cause = "is of another model: its command, program, script, template or label differs";
            throw Refusal($"{Cause}. If its earlier answers are still right, say so with --accept-changed-model (AcceptChangedModel)");
        }

        bool isNamedLater = stored.Outputs.SequenceEqual(Model.UsualOutputs(outputs.Length, Inputs));
        if (hasAnswers && Model.Outputs is not null && !isNamedLater && !outputs.SequenceEqual(stored.Outputs))
        {
            throw Refusal(
                $"has the outputs {string.Join(", ", stored.Outputs)}, and this run has {string.Join(", ", outputs)}. Name the same");
        }

        bool keepsOutputs = Model.Outputs is null && stored.Outputs.Length > 0 && (hasAnswers || Model.IsByHand || stored.Model is null);
        return stored with { Model = model ?? stored.Model, Outputs = keepsOutputs ? stored.Outputs : outputs };
    }

    private InvalidDataException Refusal(FormattableString cause) =>
        new($"The journal {Path} {FormattableString.Invariant(cause)}, or name a new journal. This one was left untouched.");
}
