using Lifebound.Api.Platform;
using Lifebound.Api.Samples.Import;
using Lifebound.Api.Wire;
using Lifebound.Domain.Results;

namespace Lifebound.Api.Samples;

/// <summary>A file, read as a sample.</summary>
/// <param name="Sample">The data, ready to post as the `sample` of a request.</param>
/// <param name="Read">How the file was read.</param>
/// <param name="Warnings">Each guess worth checking, and each row or column that was left out.</param>
internal sealed record ImportResult(SampleBody Sample, Reading Read, IReadOnlyList<Warning> Warnings)
{
    /// <summary>What the sample holds.</summary>
    public SampleSummary? Summary { get; init; }

    /// <summary>The first rows, and each column's role.</summary>
    public TablePreview? Table { get; init; }

    public static ImportResult From(ImportedFile file) =>
        new(SampleBody.From(file.Sample), file.Read, file.Sample.Warnings)
        {
            Summary = file.Summary,
            Table = file.Table,
        };
}

/// <summary>A <see cref="Problem"/> with what a client needs to settle an ambiguous file.</summary>
internal sealed record ImportProblem(string Type, string Title, int Status, string Detail, IReadOnlyList<Fault> Errors)
{
    /// <summary>The question to put to the file's owner, where an answer settles the matter.</summary>
    public ImportQuestion? Question { get; init; }

    /// <summary>The first rows, and the roles that were settled before the refusal.</summary>
    public TablePreview? Table { get; init; }

    public static ImportProblem From(ImportRefusal refusal)
    {
        var status = refusal.IsTooLarge
            ? StatusCodes.Status413PayloadTooLarge
            : StatusCodes.Status422UnprocessableEntity;
        var problem = Problems.Of(status, refusal.Faults.Select(fault => new Fault(fault.Path, fault.Detail))).Problem;
        return new ImportProblem(problem.Type, problem.Title, problem.Status, problem.Detail, problem.Errors)
        {
            Question = refusal.Question,
            Table = refusal.Table,
        };
    }
}
