using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;

namespace Lifebound.Inference.Fitting;

/// <summary>
/// Fits one sample, or a strength and a stress sample. Fitting again allocates nothing. Not for use by two threads.
/// </summary>
internal sealed class Fitter
{
    private readonly Estimator estimator;

    public Fitter(IReadOnlyList<BoundModel> models, bool commonShape, Estimator estimator)
    {
        this.estimator = estimator;
        Samples = [.. models.Select(model => new Likelihood(model))];
        Groups =
            commonShape && models[0].ShapeIsFree
                ? [new(Samples, 0)]
                : [.. Samples.Select((sample, index) => new ShapeGroup([sample], index))];
        Fits = new Fit[Samples.Length];
    }

    public Likelihood[] Samples { get; }

    public ShapeGroup[] Groups { get; }

    /// <summary>The latest fit of each sample.</summary>
    public Fit[] Fits { get; }

    /// <summary>The maximized log-likelihood, or log product of spacings.</summary>
    public double Objective => Fits.Sum(fit => fit.Objective);

    public ShapeGroup GroupOf(int sample) => Groups[Math.Min(sample, Groups.Length - 1)];

    /// <summary>Returns whether every sample has a finite fit.</summary>
    /// <param name="near">Fits to like data, from which the searches start.</param>
    public bool Fit(ReadOnlySpan<LifeData> data, ReadOnlySpan<Fit> near = default)
    {
        for (var i = 0; i < Samples.Length; i++)
        {
            if (estimator == Estimator.MaximumSpacing)
            {
                Samples[i].Data.LoadSpacings(data[i]);
            }
            else
            {
                Samples[i].Data.Load(data[i]);
            }
        }
        for (var i = 0; i < Samples.Length && estimator == Estimator.RankRegression; i++)
        {
            Fits[i] = RankRegression.Fit(Samples[i].Model, Samples[i].Data);
        }

        foreach (var group in estimator == Estimator.RankRegression ? [] : Groups)
        {
            group.Fit(Fits.AsSpan(group.First, group.Samples.Length), near.IsEmpty ? null : near[group.First]);
        }
        return Fits[0].IsFinite && Fits[^1].IsFinite;
    }
}
