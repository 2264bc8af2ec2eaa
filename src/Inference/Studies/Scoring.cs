using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Checks;
using Lifebound.Inference.Methods;

namespace Lifebound.Inference.Studies;

/// <summary>Scores one request's limits against the parameters that its sample came from.</summary>
internal static class Scoring
{
    public static IntervalScore[] Of(IntervalRequest request, IReadOnlyDictionary<string, double> truth, RunOptions run)
    {
        Binding.Refuse(RequestChecks.Check(request));
        var model = Binding.Fit(request, run.Cancellation);
        Binding.Refuse(Refusals.Of(request, model));
        var values = model.Structure.Parameters.ToDictionary(
            parameter => parameter.Name,
            parameter =>
                parameter.Known
                ?? (truth.TryGetValue(parameter.Name, out var value)
                        ? value
                        : throw new ArgumentException($"The true value of {parameter.Name} is missing.", nameof(truth)))
        );
        var future = new RandomStream(request.Options.Seed).Fork(-9);
        var truths = Study.Truths(model, model.Structure.DrawOf(values), ref future);
        using var engine = new IntervalEngine(new(model, run, null));
        var rows = new RowLimits[model.Specification.RowCount];
        engine.Reset(new(request.Options.Seed));
        engine.Compute(rows, truths, needsLimits: false);
        return
        [
            .. rows.Select(
                (row, i) =>
                    new IntervalScore(
                        row.Method,
                        truths[model.Specification.Row(i).Estimand],
                        row.Miss switch
                        {
                            null => Placement.NoInterval,
                            < 0 => Placement.Below,
                            > 0 => Placement.Above,
                            _ => Placement.Within,
                        })),
        ];
    }
}
