using System.ComponentModel;
using System.Text.Json.Serialization;
using Lifebound.Api.Wire.OpenApi;
using Lifebound.Domain.Requests;

namespace Lifebound.Api.Wire;

/// <summary>
/// What every request may carry. <c>WireJson.Read&lt;RequestBodyBase&gt;</c> reads these from any stored request.
/// </summary>
internal class RequestBodyBase
{
    /// <summary>A name for the request, which heads a job's report. It has no effect on the numbers.</summary>
    [JsonPropertyOrder(-1)]
    public string? Title { get; init; }

    /// <summary>Free text kept with the request, such as the source of the data.</summary>
    [JsonPropertyOrder(-1)]
    public string? Note { get; init; }

    /// <summary>The unit of the times, such as `hours`, for the report. The default is the sample's.</summary>
    [JsonPropertyOrder(-1)]
    public string? TimeUnit { get; init; }
}

/// <summary>The fields that interval requests and studies share.</summary>
internal abstract class OptionsBody : RequestBodyBase
{
    /// <summary>
    /// What intervals are wanted for. The default is the free parameters and the 0.1 quantile, or a system's
    /// reliability.
    /// </summary>
    public IReadOnlyList<QuantityBody>? Quantities { get; init; }

    /// <summary>
    /// How the limits are found. The default, `auto`, picks by family and censoring; `GET /v1/families` shows what
    /// applies.
    /// </summary>
    [OneOf<Method>]
    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>Confidence levels, as fractions. The default is 0.95.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    /// <summary>Both limits (the default), or a lower or an upper bound alone.</summary>
    [OneOf<Side>]
    public string? Side { get; init; }

    /// <summary>How the model is fitted. The default is `maximum-likelihood`.</summary>
    [OneOf<Estimator>]
    public string? Estimator { get; init; }

    /// <summary>
    /// Draws of the pivotal, fiducial and Bayes methods: at least 100. The default is 100000, or 5000 in a study.
    /// </summary>
    public int? Draws { get; init; }

    /// <summary>
    /// Resamples of the bootstraps, and replays at each trial limit of `calibrated-likelihood`: at least 20. The
    /// default is 2000, to which that method adds where its limits need more.
    /// </summary>
    public int? Resamples { get; init; }

    /// <summary>
    /// Whether the bootstrap replays the test on the fitted model (the default) or draws units from the sample.
    /// </summary>
    [OneOf<Resampling>]
    public string? Resampling { get; init; }

    /// <summary>The seed of the random numbers. The same request and seed always give the same result.</summary>
    [DefaultValue(IntervalOptions.DefaultSeed)]
    public long? Seed { get; init; }

    protected IntervalOptions ToOptions(IntervalOptions defaults, Mapping mapping)
    {
        Method MethodOf(string name, int i) => mapping.Choice<Method>(name, $"/methods/{i}", "a method") ?? Method.Auto;
        var options = defaults with
        {
            Quantities = Quantities?.Select((each, i) => each.ToDomain($"/quantities/{i}", mapping)).ToArray(),
            Methods = Methods?.Select(MethodOf).ToArray() ?? defaults.Methods,
            Levels = Levels ?? defaults.Levels,
            Side = mapping.Choice<Side>(Side, "/side", "a side") ?? defaults.Side,
            Estimator = mapping.Choice<Estimator>(Estimator, "/estimator", "an estimator") ?? defaults.Estimator,
            Draws = Draws ?? defaults.Draws,
            Resampling =
                mapping.Choice<Resampling>(Resampling, "/resampling", "a way of resampling") ?? defaults.Resampling,
            Seed = Seed ?? defaults.Seed,
        };
        return Resamples is { } resamples ? options with { Resamples = resamples } : options;
    }
}

/// <summary>Asks for each interval's true coverage, simulated at the fit under the sample's own plan.</summary>
internal sealed class VerificationBody
{
    /// <summary>Simulated tests. The default is 2000.</summary>
    public int? Replications { get; init; }
}

/// <summary>The fields of a request for intervals from observed data.</summary>
internal abstract class IntervalOptionsBody : OptionsBody
{
    /// <summary>Adds `regions`: the joint confidence region of both parameters.</summary>
    [DefaultValue(false)]
    public bool? JointRegion { get; init; }

    /// <summary>Adds `simulatedCoverage` to each row.</summary>
    public VerificationBody? Verify { get; init; }

    protected T WithOptions<T>(T request, Mapping mapping)
        where T : IntervalRequest => (T)((IntervalRequest)request with
        {
            Options = ToOptions(request.Options, mapping),
            JointRegion = JointRegion ?? false,
            Verify = Verify is null ? null : Verify.Replications is { } replications ? new(replications) : new(),
        });
}

/// <summary>The fields of a simulation study.</summary>
internal abstract class StudyOptionsBody : OptionsBody
{
    /// <summary>Simulated tests. The default, 2000, measures a coverage of 95% to about ±1%.</summary>
    public int? Replications { get; init; }

    protected T WithOptions<T>(T request, Mapping mapping)
        where T : StudyRequest => (T)((StudyRequest)request with
        {
            Options = ToOptions(request.Options, mapping),
            Replications = Replications ?? request.Replications,
        });
}
