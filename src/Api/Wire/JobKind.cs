using System.Diagnostics.CodeAnalysis;
using Lifebound.Api.Jobs;
using Lifebound.Api.Platform;
using Lifebound.Api.Wire.OpenApi;
using Fault = Lifebound.Domain.Fault;

namespace Lifebound.Api.Wire;

/// <summary>A job that is asked for with a JSON body: how it is read, checked, accepted and run.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "Reading through an instance spares the caller three type arguments.")]
internal abstract class JobKind<TBody, TRequest, TResult>(string name) : IJobKind
    where TBody : IRequestBody<TRequest>
    where TResult : class
{
    public string Name => name;

    /// <summary>The request of a stored job.</summary>
    public TRequest ReadRequest(ReadOnlySpan<byte> stored) => WireJson.Read<TBody>(stored).ToDomain(new Mapping());

    /// <summary>The result of a stored job.</summary>
    public TResult ReadResult(ReadOnlySpan<byte> stored) => WireJson.Read<TResult>(stored);

    public IJobWork Open(ReadOnlyMemory<byte> request)
    {
        try
        {
            return Open(ReadRequest(request.Span));
        }
        catch (Domain.RefusedException refusal)
        {
            // Another version of the engine accepted it.
            throw new JobFailedException("refused", refusal.Message);
        }
    }

    /// <summary>Adds the route that accepts this job, with its body, examples and answers described.</summary>
    public RouteHandlerBuilder Map(IEndpointRouteBuilder routes, string pattern) =>
        routes.MapPost(pattern, SubmitAsync).AcceptsJson<TBody>().ProducesJob<TResult>();

    /// <summary>The faults that need no computation. The request may hold stand-ins.</summary>
    protected abstract IEnumerable<Fault> CheckForm(TRequest request);

    /// <summary>The request may hold stand-ins, and faults of form.</summary>
    protected virtual void CheckLimits(TRequest request, LimitChecks limits)
    {
    }

    /// <summary>The refusals that need computation, for a request that is well formed and within the limits.</summary>
    protected virtual IReadOnlyList<Fault> Check(TRequest request) => [];

    protected abstract long SeedOf(TRequest request);

    protected abstract IJobWork Open(TRequest request);

    private async Task<IResult> SubmitAsync(HttpContext context, Limits limits, JobSubmitter submitter)
    {
        var (json, seed) = await AcceptAsync(context, limits);
        return await submitter.SubmitAsync(context, Name, json, seed);
    }

    // Apart from the submission, so that a large sample is not held while the caller waits for the job.
    private async Task<(ReadOnlyMemory<byte> Json, long Seed)> AcceptAsync(HttpContext context, Limits limits)
    {
        var (body, json) = await context.ReadJsonAsync<TBody>(limits);
        var (mapping, limitChecks) = (new Mapping(), new LimitChecks(limits));
        var request = body.ToDomain(mapping);
        CheckLimits(request, limitChecks);
        Refusal.IfAny(mapping.With(CheckForm(request).Concat(limitChecks.Faults)));
        Refusal.IfAny(Check(request));
        return (json, SeedOf(request));
    }
}
