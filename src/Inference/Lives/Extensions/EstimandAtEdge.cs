using Lifebound.Inference.Models;

namespace Lifebound.Inference.Lives;

/// <summary>A quantity of an extension, as a function of the plain family that lies at its edge.</summary>
internal sealed class EstimandAtEdge(Estimand whole, Func<Draw, Draw> extend) : Estimand(whole.Quantity, whole.Range)
{
    public override Vec At(Draw draw) => whole.At(extend(draw));
}

/// <summary>The same for a prediction.</summary>
internal sealed class PredictionAtEdge(Prediction whole, Func<Draw, Draw> extend)
    : Prediction(whole.Quantity, whole.Range)
{
    public override bool IsCount => whole.IsCount;

    public override double Most => whole.Most;

    public override Vec At(Draw draw) => whole.At(extend(draw));

    public override Vec SmoothlyAt(Draw draw) => whole.SmoothlyAt(extend(draw));

    public override Vec Transfer(in Vec value, Draw from, Draw to) =>
        whole.Transfer(value, extend(from), extend(to));

    public override Vec ScoreOf(Draw draw, in Vec value) => whole.ScoreOf(extend(draw), value);
}
