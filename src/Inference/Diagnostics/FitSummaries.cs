using Lifebound.Domain.Results;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Diagnostics;

/// <summary>A fit in the caller's terms.</summary>
internal static class FitSummaries
{
    public static FitSummary Of(LifeModel model, int sample, WarningLog warnings)
    {
        var structure = model.Structure;
        var prefix = model.Structure.PrefixOf(sample).Length;
        var all = structure.Parameters.Select(parameter => new ParameterEstimand(parameter))
            .Where(each => each.Sample == sample)
            .ToList();
        var free = all.FindAll(each => each.Parameter.Known is null);
        var gradients = free.ConvertAll(each => model.IsRegular(each) ? model.Gradient(each.At) : null);
        var data = model.Data[sample];
        model.Describe(sample, warnings);
        if (data.HasLateEntry && structure.Extension is null && free.Find(each => !model.Identifies(each)) is { } lost)
        {
            warnings.Add(
                WarningCodes.NotIdentified,
                $"The data give no estimate of {lost.Parameter.Name}: they fit ever better as it runs off without end, "
                    + $"as they can when units are seen only late in life. Rely on the limits, not the estimates.");
        }

        return new(
            structure.SampleCount > 1 ? structure.Components[sample].Family.Name : structure.Source.Family,
            model.Estimator,
            all.ToDictionary(
                each => each.Parameter.Name[prefix..],
                each => each.Parameter.Known ?? (model.Identifies(each) ? each.At(model.Estimate).First.OrNull() : null)
            ),
            model.LogLikelihood(sample).OrNull(),
            free.Zip(gradients)
                .ToDictionary(
                    each => each.First.Parameter.Name[prefix..],
                    each => each.Second is null ? null : FittedModel.Length(each.Second).OrNull()),
            [
                .. gradients.Select(row =>
                    gradients.ConvertAll(column =>
                        row is null || column is null ? null : row.Zip(column, (a, b) => a * b).Sum().OrNull())),
            ],
            (long)model.Samples[sample].Units,
            (long)model.Samples[sample].Failures)
        {
            Extension = structure.Source.Extension,
            Modes =
                structure.Modes.Length == 0
                    ? null
                    : structure.Modes.Index()
                        .ToDictionary(
                            mode => mode.Item,
                            mode => new ModeSummary(
                                structure.Components[mode.Index].Family.Name,
                                (long)
                                    data.Rows.Sum(row =>
                                        !row.IsSuspended && row.Label.Mode == mode.Index ? row.Count : 0))),
        };
    }
}
