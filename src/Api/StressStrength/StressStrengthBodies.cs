using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Lifebound.Api.Wire;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Systems;

namespace Lifebound.Api.StressStrength;

/// <summary>A model to be fitted, with its data.</summary>
internal sealed class ModelledSampleBody : ModelBody
{
    /// <summary>The data. It may be left out when every parameter is fixed.</summary>
    public SampleBody? Sample { get; init; }

    public static ModelledSample Required(ModelledSampleBody? body, string path, Mapping mapping)
    {
        body = mapping.Required(body, path, "its family and sample", new ModelledSampleBody());
        return new ModelledSample(
            body.ToModel(path, mapping), (body.Sample ?? new SampleBody()).ToDomain($"{path}/sample", mapping));
    }
}

/// <summary>
/// A system of like components under one stress. It works while at least `required` of them withstand it.
/// </summary>
internal sealed class SystemLayoutBody
{
    /// <summary>Components that must hold: 1 for a parallel system, all for a series.</summary>
    [DefaultValue(1)]
    public int? Required { get; init; }

    /// <summary>Components in the system.</summary>
    [DefaultValue(1)]
    public int? Components { get; init; }

    public static SystemLayout ToDomain(SystemLayoutBody? body) => new(body?.Required ?? 1, body?.Components ?? 1);
}

/// <summary>Samples of strength and of stress, and the intervals that are wanted.</summary>
internal sealed class StressStrengthIntervalsBody : IntervalOptionsBody, IRequestBody<StressStrengthRequest>
{
    /// <summary>The strength of one component.</summary>
    [Required]
    public ModelledSampleBody? Strength { get; init; }

    /// <summary>The stress on the system.</summary>
    [Required]
    public ModelledSampleBody? Stress { get; init; }

    /// <summary>The default is a single component.</summary>
    public SystemLayoutBody? System { get; init; }

    /// <summary>Fits one shape to both samples, which must share a family.</summary>
    [DefaultValue(false)]
    public bool? CommonShape { get; init; }

    public StressStrengthRequest ToDomain(Mapping mapping) => WithOptions(
        new StressStrengthRequest(
            ModelledSampleBody.Required(Strength, "/strength", mapping),
            ModelledSampleBody.Required(Stress, "/stress", mapping))
        {
            System = SystemLayoutBody.ToDomain(System),
            CommonShape = CommonShape ?? false,
        },
        mapping);
}

/// <summary>
/// True models and test designs for strength and stress, and the intervals whose performance is to be measured.
/// </summary>
internal sealed class StressStrengthStudyBody : StudyOptionsBody, IRequestBody<StudyRequest>
{
    /// <summary>The strength of one component.</summary>
    [Required]
    public PopulationBody? Strength { get; init; }

    /// <summary>The stress on the system.</summary>
    [Required]
    public PopulationBody? Stress { get; init; }

    /// <summary>The default is a single component.</summary>
    public SystemLayoutBody? System { get; init; }

    /// <summary>Fits one shape to both samples, which must share a family.</summary>
    [DefaultValue(false)]
    public bool? CommonShape { get; init; }

    /// <summary>Tests one strength group for each observed stress failure.</summary>
    [DefaultValue(false)]
    public bool? Nested { get; init; }

    public StudyRequest ToDomain(Mapping mapping) => WithOptions(
        new StressStrengthStudyRequest(
            PopulationOf(Strength, "/strength", mapping), PopulationOf(Stress, "/stress", mapping))
        {
            System = SystemLayoutBody.ToDomain(System),
            CommonShape = CommonShape ?? false,
            Nested = Nested ?? false,
        },
        mapping);

    private static Population PopulationOf(PopulationBody? body, string path, Mapping mapping) =>
        mapping.Required(body, path, "its family, parameters and design", new PopulationBody()).ToDomain(path, mapping);
}
