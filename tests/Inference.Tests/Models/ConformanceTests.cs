using Lifebound.Inference.Likelihoods;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Calibration;
using Lifebound.Inference.Models;
using Lifebound.Inference.Numerics;
using Lifebound.Inference.Tests.Oracles;

namespace Lifebound.Inference.Tests.Models;

/// <summary>What every model must do, seen only through the seam.</summary>
public class ConformanceTests
{
    public static TheoryData<string> Models => [.. ModelCase.All.Select(each => each.Name)];

    public static TheoryData<string> ModelsWithAUnit =>
        [.. ModelCase.All.Where(each => each.HasUnit).Select(each => each.Name)];

    public static TheoryData<string> LivesOfOneMode =>
    [
        .. ModelCase.All.Where(each => each.Fit(new()) is LifeModel { Structure.Modes: [] }).Select(each => each.Name),
    ];

    [Fact]
    public void Every_kind_of_model_has_a_case()
    {
        var models = ModelCase.All.Select(each => each.Fit(new())).ToList();
        var covered = models.SelectMany(model => new[] { model.GetType(), model.Peak.Likelihood.GetType() })
            .Append(typeof(PredictiveLikelihood));

        var kinds = typeof(Analysis).Assembly.GetTypes().Where(type =>
            !type.IsAbstract && (type.IsSubclassOf(typeof(FittedModel)) || type.IsSubclassOf(typeof(LaneLikelihood))));
        Assert.Empty(kinds.Except(covered));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Derivatives_agree_with_differences(string name)
    {
        var peak = Fitted(name).Peak;
        var replayed = peak.Likelihood.Fork();
        replayed.Aim(peak.ToDraw());
        replayed.Replay(new(1));
        var random = new RandomStream(2);
        Vec[] Near(Func<Vec> shift) => [.. peak.Point.Select(value => value * (1 + (0.1 * (shift() - 0.5))))];

        AssertDerivatives(peak.Likelihood, Near(() => random.NextUniform()));
        AssertDerivatives(replayed, Near(() => random.NextUniforms()));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Derivatives_agree_with_a_future_value_added(string name)
    {
        var peak = Fitted(name).Peak;

        // The future value enters through a constraint alone, so the likelihood needs no prediction.
        AssertDerivatives(new PredictiveLikelihood(peak.Likelihood, null!), [.. peak.Point, 0.7]);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_point_is_found_again_from_its_draw(string name)
    {
        var peak = Fitted(name).Peak;

        var found = peak.Likelihood.PointOf(peak.ToDraw());

        Assert.All(peak.Point.Zip(found), pair => Oracle.Near(pair.First.First, pair.Second.First, 1e-9, 1e-9));
    }

    /// <summary>
    /// Where the simulator draws from the very distribution that the likelihood describes, twice the gain of a refit
    /// over the truth is about chi-square, with a degree of freedom for each coordinate.
    /// </summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void A_refit_of_a_replay_gains_what_chance_explains(string name)
    {
        const int Batches = 40;
        var peak = Fitted(name).Peak;
        var truth = peak.ToDraw();
        var replayed = peak.Likelihood.Fork();
        var replayer = new Replayer(replayed);
        replayer.Aim(truth);
        var gains = new List<double>();
        for (var batch = 0; batch < Batches; batch++)
        {
            replayed.Replay(new(batch));
            var gain = 2 * (replayer.Fit() - replayed.At(replayed.PointOf(truth)));
            gains.AddRange(Enumerable.Range(0, Vec.Lanes).Select(lane => gain[lane]).Where(double.IsFinite));
        }

        // An edge of the model can take away up to half a degree of freedom.
        var error = Math.Sqrt(2.0 * replayed.Size / gains.Count);
        Assert.InRange(gains.Count, 0.95 * Batches * Vec.Lanes, Batches * Vec.Lanes);
        Assert.InRange(gains.Average(), replayed.Size - 0.5 - (4 * error), replayed.Size + (4 * error));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Simulated_tests_give_estimates_around_the_truth(string name)
    {
        const int Tests = 24;
        var model = Fitted(name);
        var truth = model.Estimate.Copy();
        var estimand = model.Estimands[0];
        var blank = model.Blank(model.Specification);
        var errors = new List<double>();
        for (var test = 0; test < Tests; test++)
        {
            var random = new RandomStream(test);
            blank.Simulate(truth, ref random);
            Assert.True(blank.Fit());
            errors.Add((estimand.At(blank.Estimate) - estimand.At(truth)).First / model.StandardError(estimand));
        }

        Assert.InRange(errors.Average() * Math.Sqrt(Tests), -4, 4);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.5, 1.6);
    }

    [Theory]
    [MemberData(nameof(ModelsWithAUnit))]
    public void The_unit_of_the_data_changes_nothing(string name)
    {
        AssertSame(name, new(Unit: 3.6e6));
        AssertSame(name, new(Unit: 1e-9));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_order_of_the_rows_changes_nothing(string name) => AssertSame(name, new(IsReversed: true));

    [Theory]
    [MemberData(nameof(Models))]
    public void A_count_is_the_same_as_so_many_rows(string name) => AssertSame(name, new(HasCounts: false));

    /// <summary>Quantities use a population's functions, which are written apart from the likelihood's.</summary>
    [Theory]
    [MemberData(nameof(LivesOfOneMode))]
    public void A_likelihood_of_lives_is_that_of_its_populations(string name)
    {
        var model = (LifeModel)Fitted(name);
        var draw = model.Peak.ToDraw();
        double TermOf(int sample, Data.UnitRow row)
        {
            var lives = model.Structure.PopulationsOf(sample)(row.Label.Cell);
            double Survival(double time) => Math.Exp(lives.LogSurvival(draw, time).First);
            var term = row.IsExact
                ? lives.LogDensity(draw, row.From).First
                : Math.Log(Survival(row.From) - (row.IsSuspended ? 0 : Survival(row.To)));
            return row.Count * (term - (row.Label.EnteredLate ? Math.Log(Survival(row.Label.Entry)) : 0));
        }

        var sum = model.Data.Index().Sum(data => data.Item.Rows.Sum(row => TermOf(data.Index, row)));
        Oracle.Near(sum, model.Peak.Value, 1e-10);
    }

    private static FittedModel Fitted(string name, Writing? writing = null) =>
        ModelCase.All.Single(each => each.Name == name).Fit(writing ?? new());

    private static void AssertSame(string name, Writing other)
    {
        static double[] Answers(FittedModel model) =>
        [
            model.Estimands[0].At(model.Estimate).First,
            model.StandardError(model.Estimands[0]),
            model.Parameters.Count(each => model.IsRegular(new ParameterEstimand(each))),
            model.Hold(model.Estimands[0]).Extreme(-1.645),
            model.Hold(model.Estimands[0]).Extreme(1.645),
        ];

        Assert.All(
            Answers(Fitted(name)).Zip(Answers(Fitted(name, other))),
            pair => Oracle.Near(pair.First, pair.Second, 1e-5));
    }

    /// <summary>The gradient against differences of the value, and the information against the gradient's.</summary>
    private static void AssertDerivatives(LaneLikelihood likelihood, Vec[] point)
    {
        const double Step = 1e-4;
        var size = likelihood.Size;
        (Vec Value, Vec[] Gradient, Vec[] Information) At(int coordinate, double move)
        {
            Vec[] moved = [.. point.Select((value, i) => i == coordinate ? value + move : value)];
            var (gradient, information) = (new Vec[size], new Vec[size * size]);
            var value = likelihood.At(moved, gradient, information);
            AssertNear(likelihood.At(moved), value, "the value alone");
            return (value, gradient, information);
        }

        var middle = At(0, 0);
        for (var i = 0; i < size; i++)
        {
            var (above, below) = (At(i, Step), At(i, -Step));
            AssertNear((above.Value - below.Value) / (2 * Step), middle.Gradient[i], $"gradient {i}");
            for (var j = 0; j <= i; j++)
            {
                var difference = (below.Gradient[j] - above.Gradient[j]) / (2 * Step);
                AssertNear(difference, middle.Information[(i * size) + j], $"information {i}, {j}");
            }
        }
    }

    private static void AssertNear(Vec expected, Vec actual, string what)
    {
        for (var lane = 0; lane < Vec.Lanes; lane++)
        {
            Assert.True(double.IsFinite(actual[lane]), what);
            Oracle.Near(expected[lane], actual[lane], 1e-5, 1e-4, what);
        }
    }
}
