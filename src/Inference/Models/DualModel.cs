namespace Lifebound.Inference.Models;

/// <summary>A model that is no more than its likelihood, fitted by maximizing that.</summary>
internal sealed class DualModel(Specification specification, DualLikelihood likelihood) : FittedModel(specification)
{
    private Peak peak = new(likelihood);

    public override ModelParameter[] Parameters => likelihood.Parameters;

    public override ModelTraits Traits => likelihood.Traits;

    public override Peak Peak => peak;

    /// <summary>A parameter that ran off to a finite end of its range has that end as its estimate.</summary>
    public override Draw Estimate => new([.. peak.ToDraw().Values.Select(EstimateOf)]);

    public override CancellationToken Cancellation
    {
        get => likelihood.Cancellation;
        set => likelihood.Cancellation = value;
    }

    public override bool Fit()
    {
        peak = new(likelihood);
        peak.Climb();
        return peak.IsProper();
    }

    public override FittedModel Blank(Specification other) => new DualModel(other, likelihood.Fork());

    public override (double Duration, double Events)[] Simulate(Draw truth, ref RandomStream random)
    {
        var stream = random.Fork(2);
        likelihood.Simulate(truth, () => stream.NextUniform());
        return [(double.NaN, Traits.Events)];
    }

    public override Draw DrawOf(IReadOnlyDictionary<string, double> values) =>
        new(Array.ConvertAll(Parameters, each => each.Range.Link(values[each.Name])));

    public override bool Identifies(Estimand estimand) => estimand.IsBounded || IsRegular(estimand);

    public override bool IsRegular(Estimand estimand) =>
        peak.Identifies(draw => estimand.Range.Link(estimand.At(draw)));

    public override Estimand OverPeak(Estimand estimand) =>
        estimand is Prediction || double.IsFinite(estimand.Range.Lower)
            ? estimand
            : new Standardized(estimand, StandardError(estimand) is > 0 and var error ? error : 1);

    private Vec EstimateOf(Vec linked, int i) =>
        linked * double.PositiveInfinity is var end
        && Peak.IsEndless([peak.ErrorOf(i)])
        && double.IsFinite(Parameters[i].Range.Unlink(end.First))
            ? end
            : linked;

    /// <summary>A quantity with no bounds has a unit, and a search's tolerances have none.</summary>
    private sealed class Standardized(Estimand own, double error) : Estimand(own.Quantity, own.Range)
    {
        public override Vec At(Draw draw) => own.At(draw);

        public override DrawFunction HeldAt(double value) => draw => (own.At(draw) - value) / error;
    }
}
