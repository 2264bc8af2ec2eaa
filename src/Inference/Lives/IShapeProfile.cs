using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Lives;

/// <summary>
/// The capability on which the pivots and the tabulated posteriors rest: each sample has just a shape and a rate, and
/// the likelihood can be profiled in the shape.
/// </summary>
internal interface IShapeProfile
{
    /// <summary>The maximum-likelihood fit, with each sample's likelihood at any shapes.</summary>
    Fitter Likelihood { get; }

    LifeStructure Structure { get; }

    BoundModel[] Models { get; }

    LifeData[] Data { get; }

    DataTraits[] Samples { get; }

    Draw Estimate { get; }
}

/// <summary>What can be told of that capability without a fit.</summary>
internal interface IShapeTraits
{
    bool HasShapeProfile { get; }

    LifeStructure Structure { get; }

    DataTraits[] Samples { get; }

    /// <summary>Whether every sample that bears on a quantity ended at a set failure.</summary>
    bool IsFailureCensored(Estimand estimand);

    /// <summary>The first obstacle in any sample that has something to estimate.</summary>
    string? InAnySample(Func<BoundModel, DataTraits, string?> obstacle);
}
