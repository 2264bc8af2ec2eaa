using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.Reports;

/// <summary>What a report leads with: the answer, and what it rests on.</summary>
internal sealed record Answer(string Sentence, string Basis);

/// <summary>How the result of one kind of job is shown. Only <see cref="Draw"/> computes anything.</summary>
internal abstract class JobReport
{
    public abstract Answer Answer { get; }

    public abstract IEnumerable<Html> Tables { get; }

    public abstract IReadOnlyList<Warning> Warnings { get; }

    public abstract string ToCsv();

    /// <summary>Whether the page has this plot. One that would add nothing is left out, and keeps its own address.</summary>
    public virtual bool Shows(Plot plot) => true;

    /// <summary>Draws one of the kind's plots, or throws a <see cref="NoPlotException"/>.</summary>
    public abstract Figure Draw(Plot plot, RunOptions run);
}
