using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Lifebound.Api.Jobs;
using Lifebound.Api.Jobs.Submitting;
using Lifebound.Api.Platform;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Requests;
using Lifebound.Inference;
using Fault = Lifebound.Domain.Fault;
using RefusedException = Lifebound.Domain.RefusedException;

namespace Lifebound.Api.Wire;

/// <summary>Where a kind of job is posted, and how the OpenAPI document lists it.</summary>
/// <param name="Path">The path under <c>/v1/</c>, such as <c>lifetime/fits</c>. It also names the stored kind.</param>
internal sealed record JobRoute(string Path, string Section, string OperationId, string Summary);

/// <summary>A kind of job that has a route.</summary>
internal interface IRoutedJobKind : IJobKind
{
    /// <summary>The job's document, with its type of result.</summary>
    Type JobType { get; }

    void Map(IEndpointRouteBuilder v1);
}

/// <summary>A job that is asked for with a JSON body: its route, and how it is read, checked, costed and run.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "An instance spares its caller three type arguments.")]
internal abstract class JobKind<TBody, TRequest, TResult>(JobRoute route) : IRoutedJobKind
    where TBody : IRequestBody<TRequest>
    where TResult : class
{
    /// <summary>So short a body is read in less time than it takes to hand it to another thread.</summary>
    private const int ShortBodyBytes = 1024;

    public JobRoute Route => route;

    public string Name { get; } = route.Path.Replace('/', '-');

    public Type JobType => typeof(Job<TResult>);

    /// <summary>The request of a stored job.</summary>
    public TRequest ReadRequest(ReadOnlySpan<byte> stored) => WireJson.Read<TBody>(stored).ToDomain(new Mapping());

    /// <summary>The result of a stored job.</summary>
    public TResult ReadResult(ReadOnlySpan<byte> stored) => WireJson.Read<TResult>(stored);

    public IJobWork Open(ReadOnlyMemory<byte> request, JobRun run) =>
        JobKinds.FailIfRefused(() => Prepare(ReadRequest(request.Span), run.ToOptions()));

    public void Map(IEndpointRouteBuilder v1) => v1.MapPost($"/{route.Path}", SubmitAsync)
        .WithTags(route.Section)
        .WithName(route.OperationId)
        .WithSummary(route.Summary)
        .AcceptsJson<TBody>()
        .ProducesJob<TResult>();

    /// <summary>The faults that need no computation. The request may hold stand-ins.</summary>
    protected abstract IEnumerable<Fault> CheckForm(TRequest request);

    /// <summary>The request may hold stand-ins, and faults of form.</summary>
    protected virtual void CheckLimits(TRequest request, LimitChecks limits)
    {
    }

    /// <summary>The cost of a well-formed request, at about 1e8 units to a second of one core.</summary>
    protected abstract double Work(TRequest request);

    protected virtual long SeedOf(TRequest request) => IntervalOptions.DefaultSeed;

    /// <summary>Makes the checks that need computation, such as a fit, and gives the work that remains.</summary>
    /// <exception cref="RefusedException">The request cannot be analysed.</exception>
    protected abstract IJobWork Prepare(TRequest request, RunOptions run);

    private async Task<IResult> SubmitAsync(
        HttpContext context, Limits limits, RequestWork requestWork, JobSubmitter submitter)
    {
        var arrivedAt = Stopwatch.GetTimestamp();
        var json = await context.ReadJsonTextAsync();
        var submission = json.Length <= ShortBodyBytes
            ? Read(json, limits)
            : await requestWork.RunAsync(
                context.Caller(), Effort.Reading, _ => Read(json, limits), context.RequestAborted);
        return await submitter.SubmitAsync(context, submission with { ArrivedAt = arrivedAt });
    }

    private Submission Read(ReadOnlyMemory<byte> sent, Limits limits)
    {
        var (body, json) = JsonBody.Parse<TBody>(sent, limits);
        var mapping = new Mapping();
        var request = body.ToDomain(mapping);
        var limitChecks = new LimitChecks(limits);
        CheckLimits(request, limitChecks);
        Refusal.IfAny(mapping.With(CheckForm(request).Concat(limitChecks.Faults)));

        var work = Work(request);
        limitChecks.CheckWork(work);
        Refusal.IfAny(limitChecks.Faults);
        return new Submission(Name, json, SeedOf(request), work, run => PrepareOrRefuse(request, run));
    }

    private IJobWork PrepareOrRefuse(TRequest request, JobRun run)
    {
        try
        {
            return Prepare(request, run.ToOptions());
        }
        catch (RefusedException refusal)
        {
            throw Refusal.Of(StatusCodes.Status422UnprocessableEntity, refusal.Faults);
        }
    }
}

internal static class JobKinds
{
    /// <summary>Gives each kind its route, and lets workers run it.</summary>
    public static void AddJobKinds(this WebApplicationBuilder builder, params IRoutedJobKind[] kinds)
    {
        foreach (var kind in kinds)
        {
            builder.Services.AddSingleton<IJobKind>(kind);
        }
    }

    public static void MapJobKinds(this IEndpointRouteBuilder v1)
    {
        foreach (var kind in v1.ServiceProvider.GetServices<IJobKind>().OfType<IRoutedJobKind>())
        {
            kind.Map(v1);
        }
    }

    public static RunOptions ToOptions(this JobRun run) =>
        new() { Cancellation = run.Cancellation, Progress = run.Advance, Threads = run.Threads };

    /// <summary>A stored job is refused if its checks were left to its worker, or made by another version.</summary>
    public static T FailIfRefused<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (RefusedException refusal)
        {
            throw new JobFailedException("refused", refusal.Message);
        }
    }
}
