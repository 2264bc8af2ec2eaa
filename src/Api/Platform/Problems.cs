using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;

namespace Lifebound.Api.Platform;

/// <summary>One fault in a request.</summary>
/// <param name="Pointer">The JSON Pointer of the faulty field; empty for the request as a whole.</param>
/// <param name="Detail">The value, the rule that it breaks, and the way out.</param>
internal sealed record Fault(string Pointer, string Detail);

/// <summary>Why a request was refused (RFC 9457).</summary>
/// <param name="Type">The definition of the status code.</param>
/// <param name="Title">The name of the status code.</param>
/// <param name="Status">The HTTP status code.</param>
/// <param name="Detail">What went wrong, in a sentence.</param>
/// <param name="Errors">Every fault that was found.</param>
internal sealed record Problem(string Type, string Title, int Status, string Detail, IReadOnlyList<Fault> Errors);

/// <summary>A problem document as a route's answer.</summary>
internal sealed record ProblemResult(Problem Problem, TimeSpan? RetryAfter = null) : IResult
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, // People read these, and they are never served as HTML.
    };

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.StatusCode = Problem.Status;
        if (RetryAfter is { } delay)
        {
            httpContext.Response.Headers.RetryAfter =
                Math.Max(1, Math.Ceiling(delay.TotalSeconds)).ToString(CultureInfo.InvariantCulture);
        }

        return httpContext.Response.WriteAsJsonAsync(Problem, Json, Problems.ContentType);
    }
}

/// <summary>Answers the request with a problem document from any depth.</summary>
internal sealed class ProblemException(ProblemResult result) : Exception(result.Problem.Detail)
{
    public ProblemResult Result => result;
}

/// <summary>Makes the problem documents of the whole service.</summary>
internal static class Problems
{
    public const string ContentType = "application/problem+json";

    /// <summary>400: the body is not JSON of the route's form.</summary>
    public static ProblemResult Malformed(IEnumerable<Fault> faults) => Of(StatusCodes.Status400BadRequest, faults);

    /// <summary>503: the same request may succeed later.</summary>
    public static ProblemResult Unavailable(string detail) =>
        Of(StatusCodes.Status503ServiceUnavailable, detail) with { RetryAfter = TimeSpan.FromSeconds(5) };

    /// <summary>A problem with the request as a whole.</summary>
    public static ProblemResult Of(int status, string detail) => Of(status, [new Fault("", detail)]);

    public static ProblemResult Of(int status, IEnumerable<Fault> faults)
    {
        var errors = faults.ToList();
        var detail = errors is [var only] ? only.Detail : $"The request has {errors.Count} faults; errors lists them.";
        var type = status == StatusCodes.Status429TooManyRequests
            ? "https://www.rfc-editor.org/rfc/rfc6585#section-4"
            : $"https://www.rfc-editor.org/rfc/rfc9110#status.{status}";
        return new ProblemResult(new Problem(type, ReasonPhrases.GetReasonPhrase(status), status, detail, errors));
    }

    /// <summary>Describes the refusals that a route can give.</summary>
    public static TBuilder ProducesProblems<TBuilder>(this TBuilder route, params int[] statuses)
        where TBuilder : IEndpointConventionBuilder =>
        route.WithMetadata(
            [.. statuses.Select(status => new ProducesResponseTypeMetadata(status, typeof(Problem), [ContentType]))]);
}
