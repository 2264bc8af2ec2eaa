using Lifebound.Api.Reports.Pages;
using Lifebound.Api.Reports.Plots;
using Lifebound.Domain.Results;
using Lifebound.Inference;

namespace Lifebound.Api.Reports;

/// <summary>What a report leads with: the answer, and what it rests on.</summary>
internal sealed record Answer(string Sentence, string Basis);

/// <summary>How the result of one kind of job is shown. Only members that take run options compute.</summary>
internal abstract class JobReport
{
    public abstract Answer Answer { get; }

    public abstract IEnumerable<Html> Tables { get; }

    public abstract IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The plots that follow the answer, ahead of the tables.</summary>
    public virtual IReadOnlyList<Plot> MainPlots => [];

    public abstract string ToCsv();

    /// <summary>Null unless the result has a forecast.</summary>
    public virtual string? ForecastCsv() => null;

    /// <summary>Whether the page has this plot. One that it leaves out keeps its address.</summary>
    public virtual bool Shows(Plot plot) => true;

    /// <summary>Draws one of the kind's plots, or throws a <see cref="NoPlotException"/>.</summary>
    public abstract Figure Draw(Plot plot, RunOptions run);

    /// <summary>A line below the answer on how well the model fits.</summary>
    public virtual Html FitRemark(RunOptions run) => Html.None;

    /// <summary>A table of percentiles, which follows the first of <see cref="Tables"/>.</summary>
    public virtual Html Percentiles(RunOptions run) => Html.None;
}
