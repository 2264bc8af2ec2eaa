using Lifebound.Api.Jobs;
using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Text;
using Lifebound.Api.Wire;

namespace Lifebound.Api.Reports;

/// <summary>What a job's page shows of its request, in every state of the job.</summary>
internal sealed record JobLabels(string Title, string? Note, Html Provenance);

/// <summary>A job with the request that it was accepted with.</summary>
internal sealed record StoredJob(JobRecord Job, byte[] Request)
{
    private const int LongestTitle = 300;
    private const int LongestNote = 5000;

    public ReportKind? Kind { get; } = ReportKind.Find(Job.Kind);

    public JobLabels Labels => field ??= new(
        string.IsNullOrWhiteSpace(Common.Title) ? Kind?.Heading ?? Job.Kind : Words.Cut(Common.Title, LongestTitle),
        string.IsNullOrWhiteSpace(Common.Note) ? null : Words.Cut(Common.Note, LongestNote),
        ReportSections.Provenance(this));

    private RequestBodyBase Common => field ??= WireJson.Read<RequestBodyBase>(Request);

    /// <summary>Null unless the job has a result of a known kind.</summary>
    public JobReport? Open() => Job.Result is { } result ? Kind?.Open(Request, result, Common.TimeUnit) : null;
}
