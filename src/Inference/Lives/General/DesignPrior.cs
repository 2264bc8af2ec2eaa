using Lifebound.Inference.Distributions;
using Lifebound.Inference.Populations;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Lives;

/// <summary>
/// A prior made from the test's design, for any model of one sample: the root of the expected information on the
/// locations, times 1/σ. In a test that ends at a failure that is the fiducial prior, whose predictions are exact;
/// under heavy timed censoring it is the independence Jeffreys prior of Tian, Lewis-Beck, Niemi and Meeker (2024).
/// </summary>
internal sealed class DesignPrior
{
    private const int MostCohorts = 64;

    /// <summary>The logarithm of an information that has a direction with none.</summary>
    private const double Singular = -1000;

    private readonly LifeLikelihood likelihood;
    private readonly Draw draw;
    private readonly (Cohort Cohort, LifePopulation Population, double[] X)[][] parts;
    private readonly Vec[] information;

    /// <summary>
    /// The share of the units whose lives the test is not stopped short of: 1 where it ends at a failure.
    /// </summary>
    private readonly double completeness;
    private readonly bool seesLittleOfLives;

    public DesignPrior(LifeModel model)
    {
        var (data, traits, cohorts) = (model.Data[0], model.Samples[0], model.Designs[0].Condensed);
        seesLittleOfLives = data.IsOneShot || (data.HasLateEntry && data.Rows.All(row => row.Label.EnteredLate));
        likelihood = model.Peak.Parts[0];
        var structure = likelihood.Structure;
        draw = structure.NewDraw();
        information = new Vec[likelihood.Size * likelihood.Size];
        (Cohort, LifePopulation, double[]) Describe(Component component, Cohort cohort)
        {
            var population = structure.Extension is null
                ? component.PopulationAt(covariates => [.. covariates[cohort.Cell]])
                : structure.PopulationsOf(0)(cohort.Cell);
            var x = component.Covariates?[cohort.Cell][..^1].ToArray() ?? [];
            return (cohort, population, component.LocationIsFree ? [1, .. x] : x);
        }

        parts = Array.ConvertAll(structure.Components, component => cohorts
            .Where(cohort => component.Takes?.Invoke(cohort.Cell) != false)
            .Select(cohort => Describe(component, cohort))
            .ToArray());
        likelihood.Realize(model.Peak.Point, draw.Values);
        parts = Array.ConvertAll(parts, Thinned);

        // A hybrid plan counts as what it turned out to be.
        var endedAtFailures = cohorts.All(each => each.EndsAtAFailure || (!each.IsUnitwise && !traits.HasTimedEnd));
        completeness = endedAtFailures ? 1 : traits.Failures / traits.Units;
    }

    /// <summary>About the work of one vector of densities.</summary>
    public double Cost => 20 + parts.SelectMany(part => part)
        .Sum(each => 4 + (2 * each.Population.Cost) + (0.1 * each.X.Length * each.X.Length));

    public Vec LogDensity(ReadOnlySpan<Vec> point)
    {
        likelihood.Realize(point, draw.Values);
        var extra = likelihood.ExtraIndex;
        var sum = extra < 0 ? 0 : StandardDistribution.Logistic.LogDensity(point[extra], default);
        for (var i = 0; i < parts.Length; i++)
        {
            var frame = likelihood.Frames[i];
            var size = parts[i][0].X.Length;
            sum += i > 0 && likelihood.Structure.Extension is not null ? 0 : 0.5 * LogInformation(parts[i], size);
            sum += frame.ShapeIndex < 0 ? 0 : OfShape(frame, point[frame.ShapeIndex], size);
            sum += frame.ShapeIndex < 0 || !seesLittleOfLives ? 0 : OfWideSpread(frame, point[frame.ShapeIndex]);
        }

        return sum;
    }

    /// <summary>Where λ → 0 is an ordinary point, 1/λ would not give a proper posterior.</summary>
    private Vec OfShape(ComponentFrame frame, in Vec shape, int locations) =>
        frame.Component.IsLinear ? -(1 + (completeness * locations)) * Log(shape)
        : frame.Component.Family.Standard.UsesShape ? (1 - completeness) * locations * GammaLogPrecision(shape)
        : frame.Component.Family.Limit is not null
            ? StandardDistribution.Logistic.LogDensity(shape - frame.Range.Start, default)
        : 0;

    /// <summary>The gamma family's intercept is not in units of its spread, which is about √(1 + k)/k.</summary>
    private static Vec GammaLogPrecision(in Vec logShape) => logShape - (0.5 * Softplus(logShape));

    /// <summary>
    /// Units that are seen only once, or only late in life, say ever less about a spread as it outgrows that of
    /// their ages. The root of that information falls as one over the spread, and keeps the posterior proper.
    /// </summary>
    private static Vec OfWideSpread(ComponentFrame frame, in Vec shape)
    {
        var family = frame.Component.Family;
        var logPrecision =
            frame.Component.IsLinear ? Log(shape)
            : family.Standard.UsesShape ? 0.5 * (shape - frame.Range.Start)
            : (shape - frame.Range.Start) * (family.ShapeIsScale ? -1 : 1);
        return family.Limit is null ? -0.5 * Softplus(-2 * logPrecision) : 0;
    }

    /// <summary>
    /// Each expected failure carries about one unit of information on the location at its conditions.
    /// </summary>
    private Vec LogInformation((Cohort Cohort, LifePopulation Population, double[] X)[] cohorts, int size)
    {
        var matrix = information.AsSpan(0, size * size);
        matrix.Clear();
        foreach (var (cohort, population, x) in cohorts)
        {
            var expected = cohort.ExpectedFailures(population, draw);
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    matrix[(i * size) + j] += expected * (x[i] * x[j]);
                }
            }
        }

        // The factor has a floor, at which the prior would stop falling.
        var isAboveFloor = Everywhere;
        Cholesky.Factor(matrix, size);
        for (var i = 0; i < size; i++)
        {
            isAboveFloor &= matrix[(i * size) + i] > 1e-12;
        }

        return Select(isAboveFloor, Cholesky.LogDeterminant(matrix, size), Singular);
    }

    /// <summary>
    /// A prior needs the design only roughly: an even choice of many cohorts, with each term's extremes.
    /// </summary>
    private (Cohort, LifePopulation, double[])[] Thinned((Cohort Cohort, LifePopulation Population, double[] X)[] all)
    {
        if (all.Length <= 2 * MostCohorts)
        {
            return all;
        }

        var size = all[0].X.Length;
        var extremes = Enumerable.Range(0, size)
            .SelectMany(j => new[] { all.MinBy(each => each.X[j]), all.MaxBy(each => each.X[j]) });
        var ranked = all.OrderBy(each => each.Cohort.ExpectedFailures(each.Population, draw).First);
        var typical = ranked.Chunk(all.Length / MostCohorts).Select(alike =>
        {
            var middle = alike[alike.Length / 2];
            var times = alike.Sum(each => each.Cohort.Units) / middle.Cohort.Units;
            var cohort = middle.Cohort;
            return middle with
            {
                Cohort = cohort with { Units = times * cohort.Units, MostFailures = times * cohort.MostFailures },
            };
        });
        (Cohort, LifePopulation, double[])[] few = [.. typical, .. extremes];
        return LogInformation(few, size).First > Singular ? few : all;
    }
}
