using Lifebound.Domain;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Results;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Lives;
using Lifebound.Inference.Methods.Draws;
using Lifebound.Inference.Models;

namespace Lifebound.Inference.Methods.Tables;

/// <summary>
/// A method that draws the parameters from tabulated distributions, and evaluates each quantity at the draws.
/// </summary>
internal abstract class DrawingMethod(MethodContext context) : IIntervalMethod, IDisposable
{
    public const string NeedsOneShape = "it is for one family with no terms, modes, extension or late entry";

    private ParameterDraws? draws;
    private RandomStream stream;

    protected MethodContext Context => context;

    protected IShapeProfile Model { get; } = (IShapeProfile)context.Model;

    protected bool IsDrawn { get; set; }

    /// <summary>Why there is no profile in one shape, or else the first obstacle in a sample.</summary>
    public static string? ObstacleIn(Situation situation, Func<BoundModel, DataTraits, string?> ofSample) =>
        situation.Traits is IShapeTraits { HasShapeProfile: true } traits
            ? traits.InAnySample(ofSample)
            : NeedsOneShape;

    public virtual void Reset(RandomStream random) => (stream, IsDrawn) = (random, false);

    public abstract ConfidenceLimits? LimitsOf(Estimand estimand, Method method);

    public void Dispose() => draws?.Dispose();

    /// <summary>Draws once for each sample; the values hold until the next call, unless they are copied.</summary>
    protected DrawnValues? ValuesOf(
        Estimand estimand, Method method, IReadOnlyList<TabulatedSampler> samplers, bool copy = false)
    {
        draws ??= new(Model, context.Options.Draws, context.Model.Estimands.Any(each => each is Prediction));
        if (!IsDrawn)
        {
            draws.Fill(samplers, stream, context.Run.Cancellation);
            IsDrawn = true;
        }
        var drawn = draws.Evaluate(estimand, context.Run.Cancellation);
        var values = new DrawnValues(copy ? drawn.ToArray() : drawn, draws.BlockSize, context.WantsDetail);
        if (values.Lost > context.Options.Draws / 10_000)
        {
            context.Warnings?.Add(
                WarningCodes.DrawsLost,
                $"{values.Lost} of {context.Options.Draws} {method.Name()} draws of "
                    + $"{estimand.Quantity.Kind.Name()} left the range of a double and were set aside.");
        }
        return values.Lost > context.Options.Draws / 100 ? null : values;
    }

    /// <summary>
    /// A time such as scale·x^(1/k) has no mean while k can come near zero, unless something holds the scale in.
    /// </summary>
    protected bool IsHeavy(Estimand estimand, bool usesPriors = false) =>
        estimand is { IsTime: true, IsBounded: false, Sample: { } sample }
        && Model.Models[sample] is { RateIsFree: true } model
        && !(usesPriors && model.RatePrior is not null)
        && model.Family.HasHeavyTimes(model.ShapeIsFree);
}
