namespace Lifebound.Inference.Populations;

/// <summary>A quantity that describes the units of one population.</summary>
internal interface IOfPopulation
{
    LifePopulation Population { get; }
}
