using Lifebound.Domain.Results;
using Lifebound.Inference.Methods;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Studies;

/// <summary>Scores a model's limits against the parameters that its sample came from, for the audit.</summary>
internal static class Scoring
{
    public static IntervalScore[] Of(FittedModel model, IReadOnlyDictionary<string, double> truth, RunOptions run)
    {
        double ValueOf(ModelParameter parameter) =>
            parameter.Known
            ?? (truth.TryGetValue(parameter.Name, out var value)
                ? value
                : throw new ArgumentException($"The true value of {parameter.Name} is missing.", nameof(truth)));
        var random = new RandomStream(model.Specification.Options.Seed);
        var future = random.Fork(-9);
        var draw = model.DrawOf(model.Parameters.ToDictionary(each => each.Name, ValueOf));
        var truths = Study.Truths(model, draw, ref future);

        using var engine = new IntervalEngine(new(model, run, null));
        var rows = new RowLimits[model.Specification.RowCount];
        engine.Reset(random);
        engine.Compute(rows, truths, needsLimits: false);
        IntervalScore Score(RowLimits row, int i) =>
            new(row.Method, truths[model.Specification.Row(i).Estimand], row.Miss switch
            {
                null => Placement.NoInterval,
                < 0 => Placement.Below,
                > 0 => Placement.Above,
                _ => Placement.Within,
            });
        return [.. rows.Select(Score)];
    }
}
