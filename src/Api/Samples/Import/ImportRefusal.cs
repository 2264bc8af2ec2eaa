using Lifebound.Domain;

namespace Lifebound.Api.Samples.Import;

/// <summary>Why a file was not read.</summary>
/// <param name="Faults">Each points at a row, as in <c>/rows/7</c>, or at the option that settles it.</param>
internal sealed record ImportRefusal(IReadOnlyList<Fault> Faults, ImportQuestion? Question = null)
{
    public TablePreview? Table { get; init; }

    public bool IsTooLarge { get; init; }
}

/// <summary>What must be known before an ambiguous file can be read.</summary>
/// <param name="Text">The question, in plain words.</param>
/// <param name="Column">The number of the column that it is about; null for the file as a whole.</param>
/// <param name="Option">The option that answers it.</param>
/// <param name="Choices">The possible answers. Empty where the answer is to be typed.</param>
internal sealed record ImportQuestion(string Text, int? Column, string Option, IReadOnlyList<ImportChoice> Choices)
{
    /// <summary>`date` where the answer is a date, to be sent as in 2026-12-01.</summary>
    public string? Input { get; init; }

    /// <summary>
    /// The values of a column of statuses. Where no choice fits, send those that mean a failure as `failure`, and the
    /// column as `status`.
    /// </summary>
    public IReadOnlyList<string>? Values { get; init; }
}

/// <summary>One answer to a question.</summary>
/// <param name="Label">The answer, in plain words.</param>
/// <param name="Options">The options to send for it, beside those sent before.</param>
internal sealed record ImportChoice(string Label, IReadOnlyDictionary<string, string> Options)
{
    public static ImportChoice Of(string label, string option, string value) =>
        new(label, new Dictionary<string, string> { [option] = value });

    public static ImportChoice Of(string label, Role role, Column column) =>
        Of(label, role.Option(), $"{column.Number}");

    public static ImportChoice Ignoring(Column column) => Of("Something else: leave it out", Role.Ignore, column);

    public ImportChoice And(string option, string value) =>
        this with
        {
            Options = new Dictionary<string, string>(Options) { [option] = value },
        };

    public ImportChoice And(Role role, Column column) => And(role.Option(), $"{column.Number}");
}

/// <summary>Ends an import from any depth. <see cref="SampleImporter"/> returns the refusal that it carries.</summary>
internal sealed class UnreadableFileException(ImportRefusal refusal) : Exception(refusal.Faults[0].Detail)
{
    public ImportRefusal Refusal => refusal;

    public UnreadableFileException Asking(ImportQuestion question) => new(refusal with { Question = question });

    /// <summary>Adds a question whose option is the one that the first choice sets.</summary>
    public UnreadableFileException Asking(string text, Column? column, params IReadOnlyList<ImportChoice> choices) =>
        Asking(new ImportQuestion(text, column?.Number, choices[0].Options.Keys.First(), choices));
}
