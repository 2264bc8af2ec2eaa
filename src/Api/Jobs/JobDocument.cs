using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lifebound.Api.Jobs;

/// <summary>A computation that the service has accepted and stored.</summary>
internal record Job
{
    /// <summary>The job's name in <c>/v1/jobs/{id}</c>.</summary>
    public required string Id { get; init; }

    /// <summary>The computation, named after the route that accepted it, such as <c>lifetime-intervals</c>.</summary>
    public required string Kind { get; init; }

    /// <summary>Where the job stands.</summary>
    public required JobStatus Status { get; init; }

    /// <summary>When the job was accepted.</summary>
    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When a worker first took the job up.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When the job succeeded, failed or was canceled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>How far the job has come.</summary>
    public required JobProgress Progress { get; init; }

    /// <summary>
    /// The seed of the job's random numbers. The same request, seed and engine version give the same result.
    /// </summary>
    public required long Seed { get; init; }

    /// <summary>The version of Lifebound that computes the result.</summary>
    public required string EngineVersion { get; init; }

    /// <summary>Why the job failed, if it did.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JobError? Error { get; init; }

    /// <summary>Paths of the job itself and of its events, report, table and plots, by name.</summary>
    public required IReadOnlyDictionary<string, string> Links { get; init; }
}

/// <summary>A computation that the service has accepted and stored, with its result once it has succeeded.</summary>
internal sealed record Job<TResult> : Job
    where TResult : class
{
    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public Job(Job job, TResult? result)
        : base(job) => Result = result;

    /// <summary>The answer, once the job has succeeded. Its form depends on the job's kind.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonPropertyOrder(1)]
    public TResult? Result { get; }
}

/// <summary>The result of a job of any kind; the route that accepts the job describes it.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class AnyResult(byte[] json)
{
    private readonly byte[] json = json;

    private sealed class Converter : JsonConverter<AnyResult>
    {
        public override AnyResult Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, AnyResult value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.json, skipInputValidation: true);
    }
}

/// <summary>Turns stored jobs into the documents that callers see.</summary>
internal sealed class JobDocuments(IEnumerable<IJobLinkSource> linkSources)
{
    /// <param name="pathBase">The request's, which is the prefix under which a proxy publishes the service.</param>
    public static string PathOf(string id, PathString pathBase = default) => $"{pathBase}/v1/jobs/{id}";

    public Job<AnyResult> Whole(JobRecord job, PathString pathBase) =>
        new(Summary(job, pathBase), job.Result is { } result ? new AnyResult(result) : null);

    public Job Summary(JobRecord job, PathString pathBase)
    {
        var self = PathOf(job.Id, pathBase);
        var links = new Dictionary<string, string> { ["self"] = self, ["events"] = $"{self}/events" };
        foreach (var (name, path) in linkSources.SelectMany(source => source.LinksOf(job)))
        {
            links[name] = $"{self}/{path}";
        }

        return new Job
        {
            Id = job.Id,
            Kind = job.Kind,
            Status = job.Status,
            CreatedAt = job.CreatedAt,
            StartedAt = job.StartedAt,
            FinishedAt = job.FinishedAt,
            Progress = job.Progress,
            Seed = job.Seed,
            EngineVersion = job.EngineVersion,
            Error = job.Error,
            Links = links,
        };
    }
}
