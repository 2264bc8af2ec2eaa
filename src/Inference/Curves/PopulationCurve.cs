using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Curves;

/// <summary>The curve of any population of a model, at one value of the parameters.</summary>
internal sealed class PopulationCurve(LifePopulation population, Draw draw) : LifeCurve
{
    internal override Support Support => population.Support;

    public override double Survival(double x) => Math.Exp(population.LogSurvival(draw, x).First);

    public override double Cdf(double x) => Math.Exp(population.TailsAt(draw, x).LogCdf.First);

    public override double Hazard(double x) => Math.Exp(population.TailsAt(draw, x).LogHazard.First);

    public override double Density(double x) => Math.Exp(population.LogDensity(draw, x).First);

    public override double Quantile(double probability) =>
        population.Quantile(draw, Log(probability), Log1P(-probability)).First;

    public override double CumulativeHazard(double x) => -population.LogSurvival(draw, x).First;

    public override double AtCumulativeHazard(double hazard) => population.AtCumulativeHazard(draw, hazard).First;
}
