using Lifebound.Domain.Requests;
using Lifebound.Inference.Data;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Quantities;
using Lifebound.Inference.Simulation;

namespace Lifebound.Inference.Methods;

/// <summary>What is asked, apart from the data: one model, or a strength and a stress. Immutable, so threads share it.</summary>
internal sealed record Question(BoundModel[] Models, bool CommonShape, Measure[] Measures, IntervalOptions Options)
{
    public int RowCount => Measures.Length * Options.Methods.Count * Options.Levels.Count;

    /// <summary>What goes before the names of a sample's parameters.</summary>
    public string PrefixOf(int sample) => Models.Length == 1 ? "" : sample == 0 ? "strength." : "stress.";

    /// <summary>The pointer to a sample's model in the request.</summary>
    public string PathOf(int sample) => Models.Length == 1 ? "" : sample == 0 ? "/strength" : "/stress";

    public (Measure Measure, Method Method, double Level) Row(int row)
    {
        var (rest, level) = Math.DivRem(row, Options.Levels.Count);
        var (measure, method) = Math.DivRem(rest, Options.Methods.Count);
        return (Measures[measure], Options.Methods[method], Options.Levels[level]);
    }
}

/// <summary>A question with data and their fits. A study refills the data and fits again. Not for use by two threads.</summary>
internal sealed class Problem
{
    public Problem(Question question, LifeData[] data, SamplePlan[] plans)
    {
        (Question, Data, Plans) = (question, data, plans);
        Likelihood = new(question.Models, question.CommonShape, Estimator.MaximumLikelihood);
        Estimates = question.Options.Estimator == Estimator.MaximumLikelihood ? Likelihood : new(question.Models, question.CommonShape, question.Options.Estimator);
        Traits = new DataTraits[data.Length];
    }

    public Question Question { get; }

    public BoundModel[] Models => Question.Models;

    public LifeData[] Data { get; }

    /// <summary>How each sample came about, for the bootstrap and for <c>verify</c>.</summary>
    public SamplePlan[] Plans { get; }

    public DataTraits[] Traits { get; }

    /// <summary>The maximum-likelihood fit, on which the likelihood's methods build.</summary>
    public Fitter Likelihood { get; }

    /// <summary>The fit by the chosen estimator.</summary>
    public Fitter Estimates { get; }

    public bool SharesShape => Likelihood.Groups.Length < Models.Length;

    /// <summary>The first sample with no usable fit, after <see cref="Fit"/>.</summary>
    public int? Unfitted { get; private set; }

    public bool Fit()
    {
        Likelihood.Fit(Data);
        if (Estimates != Likelihood)
        {
            Estimates.Fit(Data);
        }
        Unfitted = null;
        for (var i = Data.Length - 1; i >= 0; i--)
        {
            Traits[i] = DataTraits.Of(Data[i], Likelihood.Samples[i].Data);
            Unfitted = IsUsable(Likelihood.Fits[i]) && IsUsable(Estimates.Fits[i]) ? Unfitted : i;
        }
        return Unfitted is null;
    }

    public Draw AtFit() => Draw.AtFit(Models, Estimates.Fits);

    /// <summary>With no failures there is still a bound, for a life; a system's reliability needs both laws.</summary>
    private bool IsUsable(in Fit fit) => fit.IsFinite || (fit.Status == FitStatus.NoFailures && Models.Length == 1);
}
