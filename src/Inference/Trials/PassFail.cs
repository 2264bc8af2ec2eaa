using Lifebound.Domain.Quantities;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Trials;

/// <summary>A part that works or not when it is called on, with the same chance at each of so many trials.</summary>
internal sealed class PassFail(double trials, double failures)
    : DualLikelihood(DualParameter.Probability(ChanceOfFailure))
{
    public const string ChanceOfFailure = "failureProbability";

    /// <summary>With all trials alike the likelihood levels off. It is as good as flat beyond this logit.</summary>
    private readonly double plateau = Math.Log(trials) + 3;

    private Vec failed = failures;

    public static Estimand Reliability { get; } = new Chance(ofFailure: false);

    public static Estimand FailureProbability { get; } = new Chance(ofFailure: true);

    public override Coordinate[] Coordinates => field ??=
    [
        new(-plateau - Coordinate.EdgeLogit, plateau + Coordinate.EdgeLogit)
        {
            InnerLower = -plateau,
            InnerUpper = plateau,
            IsLevel = true,
        },
    ];

    public override Landscape Landscape { get; } = new() { IsLinear = true };

    public override ModelTraits Traits => new Counted(Math.Min(failed.First, trials - failed.First));

    public override bool CanReplay(Draw truth) =>
        ModelTraits.IsNear(trials * Logistic(-Abs(truth[0])).First, Traits.Events);

    /// <summary>Steps from each trial with the rarer outcome to the next, so the others cost nothing.</summary>
    public override void Simulate(Draw truth, Func<Vec> nextUniforms)
    {
        var hazard = Softplus(-Abs(truth[0]));
        Vec rare = 0;
        Vec trial = 0;
        while ((trial <= trials).Any)
        {
            trial += Floor(-Log(nextUniforms()) / hazard) + 1;
            rare += (trial <= trials) & 1;
        }

        failed = Select(truth[0] < 0, rare, trials - rare);
    }

    protected override PassFail Copy() => new(trials, failed.First);

    protected override Vec[] Guess() => [Log((failed + 0.5) / (trials - failed + 0.5))];

    protected override void AddTerms(ReadOnlySpan<Dual> linked, DualSum sum)
    {
        sum.Add(failed, -Softplus(-linked[0]));
        sum.Add(trials - failed, -Softplus(linked[0]));
    }

    private sealed class Counted(double rarer) : ModelTraits(rarer, parameters: 1)
    {
        public override string Name => "pass/fail trials";

        public override string? WhyNoEstimate => Events == 0 ? "it needs both a failure and a success" : null;
    }

    private sealed class Chance(bool ofFailure)
        : Estimand(ofFailure ? Quantity.FailureProbability() : Quantity.SystemReliability(), Support.Unit)
    {
        public override Estimand Complement => ofFailure ? Reliability : FailureProbability;

        public override Vec At(Draw draw) => Logistic(LogitAt(draw));

        public override DrawFunction HeldAt(double value) => draw => LogitAt(draw) - Range.Link(value);

        private Vec LogitAt(Draw draw) => ofFailure ? draw[0] : -draw[0];
    }
}
