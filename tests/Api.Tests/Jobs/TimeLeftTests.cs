using Lifebound.Api.Jobs.Storage;
using Lifebound.Domain.Requests;
using Lifebound.Domain.Samples;
using Lifebound.Inference;

namespace Lifebound.Api.Tests.Jobs;

public sealed class TimeLeftTests
{
    [Theory]
    [InlineData(10, 3, 300, null)]
    [InlineData(10, 300, 300, 0.7)]
    [InlineData(10, 100, 4000, 36.0)]
    [InlineData(0, 300, 300, null)]
    [InlineData(0, 500, 4000, 4.0)]
    [InlineData(0, 999, 4000, null)]
    public void It_is_shown_only_once_the_pace_is_known(int chunks, int completed, int milliseconds, double? seconds)
    {
        var row = new JobRow
        {
            Status = "running",
            StartedAt = 0,
            ChunkCount = chunks,
            ProgressTotal = 1000,
            Completed = completed,
        };

        Assert.Equal(seconds, row.ToRecord(milliseconds).Progress.SecondsLeft);
    }

    [Fact]
    public void The_replications_of_a_coverage_check_are_nearly_all_of_its_progress()
    {
        var request = new LifetimeRequest(new("gamma"), Sample.Complete(18, 29, 33, 42, 46, 52))
        {
            Verify = new() { Replications = 500 },
        };

        Assert.InRange(Analysis.Split(request, null).ProgressTotal, 500, 550);
    }
}
