using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;
using Lifebound.Inference.Populations;

namespace Lifebound.Inference.Quantities;

/// <summary>The share of the failures by a time, or of all failures, that one mode causes.</summary>
internal sealed class ModeShare(Quantity quantity, SeriesPopulation population, int mode)
    : Estimand(quantity, Support.Unit)
{
    public static readonly QuantityRule Rule = new(QuantityKind.ModeShare)
    {
        Needs = [("mode", "the mode whose share is wanted")],
        Takes = ["time", "at", "without"],
        Measure = Measure.Share,
        Name = (quantity, say) => $"share of mode {say.Name(quantity.Mode!)} in {Failures(quantity, say)}",
        Extent = Failures,
        ForLife = Bind,
    };

    public override double Cost => 6000;

    public override double HoldingCost => population.RoughCost;

    public override Vec At(Draw draw) =>
        Min(population.ShareOf(mode, draw, Quantity.Time ?? double.PositiveInfinity), 1);

    protected override DrawFunction RoughlyNear(Draw draw) =>
        near => Range.Link(population.RoughAverages(mode, near, Quantity.Time ?? double.PositiveInfinity).Share);

    private static string Failures(Quantity share, IPhrases say) =>
        share.Time is { } time ? $"the failures by {say.Time(time)}" : "all failures";

    private static ModeShare? Bind(Quantity quantity, Scope scope)
    {
        var own = scope.IndexOfMode(quantity.Mode!, "mode");
        if (own < 0 || scope.ModesOf(quantity with { Mode = null }) is not { } modes)
        {
            return null;
        }

        if (modes.Length < 2 || !modes.Contains(own))
        {
            scope.Faults.Add(
                $"{scope.Path}/mode",
                "A share needs this mode and at least one other. Add a mode, or design fewer out.");
            return null;
        }

        if (scope.PopulationAt(quantity.At, "at", modes) is not SeriesPopulation population)
        {
            return null;
        }

        if (quantity.Time <= population.Support.Lower)
        {
            scope.Faults.Add(
                $"{scope.Path}/time",
                $"Nothing can fail by {quantity.Time}, so no mode has a share. Give a later time, or leave it out.");
        }

        return new(quantity, population, Array.IndexOf(modes, own));
    }
}
