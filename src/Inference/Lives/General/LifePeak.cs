using Lifebound.Inference.Data;

namespace Lifebound.Inference.Lives;

/// <summary>The maximum of a life model's likelihood, which for several samples is a product.</summary>
internal sealed class LifePeak : Peak
{
    private LifePeak(LifeStructure structure, LifeLikelihood[] parts)
        : base(Join(structure, parts))
    {
        Structure = structure;
        Parts = parts;
    }

    public LifeStructure Structure { get; }

    /// <summary>The likelihood of each sample.</summary>
    public LifeLikelihood[] Parts { get; }

    /// <summary>For an extension: whether every start led to a spike or to the plain family.</summary>
    public bool HasNoProperPeak { get; private set; }

    /// <summary>Where intervals tie modes together: the peak with each mode's own likelihood instead.</summary>
    public LifePeak? Apart { get; private set; }

    /// <param name="start">A fit to start from, where one is known.</param>
    public static LifePeak Of(LifeStructure structure, LifeModel model, Draw? start = null, LifeData[]? data = null)
    {
        data ??= model.Data;
        var parts = new LifeLikelihood[data.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            var owner = i > 0 && structure.CommonShape ? parts[0].Frames[0] : null;
            parts[i] = new(structure.Side(i), data[i], model.Designs[i], owner);
        }

        var peak = new LifePeak(structure, parts);
        peak.Likelihood.Cancellation = model.Cancellation;
        if (start is not null)
        {
            peak.Climb(peak.Likelihood.PointOf(start));
        }
        else if (parts[0].HasTangledModes)
        {
            // The modes' own likelihoods are far quicker, and their peak lies near.
            peak.Apart = new(structure, [new(structure, data[0], model.Designs[0], separatesModes: true)]);
            peak.Apart.Likelihood.Cancellation = model.Cancellation;
            peak.Apart.Climb();
            if (peak.Apart is { HasConverged: true, IsFirm: true })
            {
                peak.Climb(peak.Apart.Point);
            }
            else
            {
                peak.Climb();
                peak.Apart.Climb(peak.Point);
            }
        }
        else if (structure.Extension is null)
        {
            peak.Climb();
        }
        else
        {
            var peaks = new ExtensionSearch(parts[0].Fork()).Peaks(data[0]);
            peak.Climb(peaks.Count > 0 ? peaks[0] : peak.StartAt(0));
            peak.Rivals.AddRange(peaks.Skip(1).Take(2));
            peak.HasNoProperPeak = peaks.Count == 0;
        }

        return peak;
    }

    public static LaneLikelihood Join(LifeStructure structure, LifeLikelihood[] parts) =>
        parts is [var only] ? only : new ProductLikelihood(parts, shared: structure.CommonShape ? 1 : 0);

    /// <summary>A point in the coordinates of one sample's likelihood.</summary>
    public ReadOnlySpan<Vec> PointOf(int sample, ReadOnlySpan<Vec> point) =>
        Likelihood is ProductLikelihood product ? product.PointOf(sample, point) : point;
}
