using Lifebound.Api.Platform;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Fault = Lifebound.Domain.Fault;

namespace Lifebound.Api.Wire;

/// <summary>
/// Holds a request to the operator's limits. Listed observations and nesting are counted as the body is read.
/// </summary>
internal sealed class LimitChecks(Limits limits)
{
    private const int DefaultQuantities = 3;

    private readonly List<Fault> faults = [];

    public Limits Limits => limits;

    public IReadOnlyList<Fault> Faults => faults;

    /// <param name="what">The plural that is counted.</param>
    /// <param name="setting">The name of the property of <see cref="Platform.Limits"/>.</param>
    public void AtMost(double value, double limit, string what, string path, string setting)
    {
        if (value > limit)
        {
            faults.Add(new Fault(path, $"The request asks for {value:G15} {what}, above the limit of {limit:G15}. "
                + $"Ask for fewer, or have {Limits.Setting(setting)} raised."));
        }
    }

    public void Check(IntervalRequest request)
    {
        Sample[] samples = request is StressStrengthRequest pair
            ? [pair.Strength.Sample, pair.Stress.Sample]
            : [((LifetimeRequest)request).Sample];
        var replications = request.Verify?.Replications ?? 0;
        AtMost(replications, limits.Replications, "replications", "/verify/replications", nameof(Limits.Replications));
        Check(request.Options);
        Check(samples, replications > 0 ? "/verify" : request.Options.Methods.Any(Replays) ? "/methods" : null);
    }

    /// <param name="replayedFor">The field that asks for the samples to be simulated again, if any does.</param>
    public void Check(Sample[] samples, string? replayedFor)
    {
        var groups = samples.SelectMany(sample => sample.Groups).ToList();

        // An exact failure with a count stands for that many rows.
        var exact = groups
            .Where(group => group.Resolution is null)
            .Sum(group => group.Records.Sum(each => each.Failed == true ? each.Count : 0.0));
        AtMost(exact, limits.Observations, "failures at exact times", "", nameof(Limits.Observations));
        if (replayedFor is not null)
        {
            CheckSimulated(groups.Sum(RecordsOf), replayedFor);
        }
    }

    public void Check(StudyRequest request)
    {
        AtMost(request.Replications, limits.Replications, "replications", "/replications", nameof(Limits.Replications));
        Check(request.Options);
        if (request is StressStrengthStudyRequest pair)
        {
            Check(pair.Stress.Design, "/stress/design");
            Check(pair.Strength.Design, "/strength/design", pair.Nested ? pair.Stress.Design.MostRecords : 1);
        }
        else
        {
            Check(((LifetimeStudyRequest)request).Population.Design, "/design");
        }
    }

    /// <param name="copies">How often the design is run for one sample.</param>
    public void Check(Design design, string path, double copies = 1) =>
        CheckSimulated(copies * design.MostRecords, path);

    /// <summary>The product is reported only when each of its factors is within its own limit.</summary>
    public void CheckWork(double work)
    {
        if (faults.Count == 0)
        {
            const string What = "units of work (about 1e8 take a second, and they grow with the replications, "
                + "resamples, draws, quantities and observations)";
            AtMost(Math.Ceiling(work), limits.Work, What, "", nameof(Limits.Work));
        }
    }

    /// <summary>
    /// The most times that a replay of the test records; suspensions that share a time stay one entry.
    /// </summary>
    private static double RecordsOf(SampleGroup group) =>
        group.Failures.Count + group.Suspensions.Count + group.Intervals.Sum(interval => (double)interval.Count)
        + group.Records.Sum(record => record.IsFailure ? record.Count : 1.0);

    private static bool Replays(Method method) =>
        method is Method.BootstrapPercentile or Method.BootstrapBasic or Method.BootstrapT
            or Method.CalibratedLikelihood;

    private void CheckSimulated(double count, string path) =>
        AtMost(count, limits.Observations, "observations in each simulated sample", path, nameof(Limits.Observations));

    private void Check(IntervalOptions options)
    {
        var quantities = options.Quantities?.Count ?? DefaultQuantities;
        AtMost(options.Draws, limits.Draws, "draws", "/draws", nameof(Limits.Draws));
        AtMost(options.Resamples, limits.Resamples, "resamples", "/resamples", nameof(Limits.Resamples));
        AtMost(
            options.Quantities?.Count ?? 0, limits.Quantities, "quantities", "/quantities", nameof(Limits.Quantities));
        if (quantities <= limits.Quantities)
        {
            var rows = (double)quantities * options.Methods.Count * options.Levels.Count;
            AtMost(rows, limits.Rows, "rows, quantities × methods × levels", "", nameof(Limits.Rows));
        }
    }
}
