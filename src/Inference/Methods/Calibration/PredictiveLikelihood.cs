using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Calibration;

/// <summary>
/// A model's likelihood with one more observation, the future one (after Tian, Nordman and Meeker 2022). It adds that
/// observation's normal score as a coordinate. A free fit leaves the score at zero, which gives the observation a place
/// of its own; a fit that holds the future value pays for the score that the model then gives it. A replay draws a
/// future value too. A draw is the model's, then the score, then the replay's future value.
/// </summary>
internal sealed class PredictiveLikelihood(LaneLikelihood model, Prediction prediction) : LaneLikelihood
{
    /// <summary>Tables of scores end a little beyond this one.</summary>
    private const double FarthestScore = 9;

    private readonly int size = model.Size;
    private readonly Vec[] ownInformation = new Vec[model.Size * model.Size];
    private Draw truth = new(0);
    private Vec future;
    private Vec? scoreUnderTruth;

    public override Coordinate[] Coordinates { get; } = [.. model.Coordinates, new(-FarthestScore, FarthestScore)];

    public override Landscape Landscape { get; } = model.Landscape with { IsLinear = false };

    public override int DrawSize => model.DrawSize + 2;

    public override double Cost => model.Cost;

    public override double ReplayCost => model.ReplayCost + prediction.Cost;

    /// <summary>The fits of the observed data with the future value held.</summary>
    public static Profile Hold(Peak observed, Prediction prediction)
    {
        var likelihood = new PredictiveLikelihood(observed.Likelihood, prediction);
        var peak = new Peak(likelihood);
        peak.Climb([.. observed.Point, 0]);
        peak.Rivals.AddRange(observed.Rivals.Select(rival => (Vec[])[.. rival, 0]));
        return new(peak, new FutureValue(prediction), double.PositiveInfinity);
    }

    public override LaneLikelihood Fork() => new PredictiveLikelihood(model.Fork(), prediction);

    public override void Start(Span<Vec> point, double shift)
    {
        model.Start(point[..size], shift);
        point[size] = 0;
    }

    public override void Realize(ReadOnlySpan<Vec> point, Span<Vec> draw)
    {
        model.Realize(point[..size], draw[..^2]);
        draw[^2] = point[size];
        draw[^1] = future;
    }

    /// <summary>In a replay the score is its own future value's, so the truth keeps to the constraint.</summary>
    public override void Locate(ReadOnlySpan<Vec> draw, Span<Vec> point)
    {
        model.Locate(draw[..^2], point[..size]);
        point[size] = Clamp(scoreUnderTruth ?? draw[^2], -FarthestScore, FarthestScore);
    }

    public override void Aim(Draw truth)
    {
        this.truth = new(truth.Values[..^2]);
        model.Aim(this.truth);
    }

    public override void Replay(in RandomStream random) => Simulate(random);

    public override void Simulate(in RandomStream random)
    {
        model.Replay(random);
        future = prediction.At(truth.WithFuture(random.Fork(-1).NextNormals()));
        scoreUnderTruth = prediction.ScoreOf(truth, future);
    }

    public override Vec Estimable(bool givenShared = false) => model.Estimable(givenShared);

    public override bool CanReplay(Draw truth) => model.CanReplay(new(truth.Values[..^2]));

    protected override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        var score = point[size];
        if (gradient.IsEmpty)
        {
            return model.At(point[..size]) - (0.5 * score * score);
        }

        var value = model.At(point[..size], gradient[..size], ownInformation);
        for (var row = 0; row < size; row++)
        {
            ownInformation.AsSpan(row * size, size).CopyTo(information[(row * Size)..]);
        }

        gradient[size] = -score;
        information[^1] = 1;
        return value - (0.5 * score * score);
    }

    /// <summary>The future value as a function of the model's parameters and its score.</summary>
    private sealed class FutureValue(Prediction prediction)
        : Estimand(prediction.Quantity, prediction.Range with { Upper = prediction.Most })
    {
        public override double HoldingCost => prediction.HoldingCost;

        public override Vec At(Draw draw) => prediction.SmoothlyAt(draw.WithFuture(draw.Values[^2]));

        public override DrawFunction HeldAt(double value) => draw => draw.Values[^2] - prediction.ScoreOf(draw, value);

        public override DrawFunction HeldThrough(Draw truth, double value) =>
            draw => draw.Values[^2] - prediction.ScoreOf(draw, draw.Values[^1]);
    }
}
