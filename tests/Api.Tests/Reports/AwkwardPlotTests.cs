using System.Net;
using Lifebound.Api.Tests.Support;
using Lifebound.Api.Tests.Wire;

namespace Lifebound.Api.Tests.Reports;

public sealed class AwkwardPlotTests(TestService service) : IClassFixture<TestService>
{
    /// <summary>Set LIFEBOUND_FUZZ_REQUESTS for a longer run.</summary>
    private static readonly int Requests =
        int.TryParse(Environment.GetEnvironmentVariable("LIFEBOUND_FUZZ_REQUESTS"), out var count) ? count : 120;

    [Theory]
    [InlineData(""" "family": "weibull", "sample": {"failures": [1e-200, 3e-200, 4e-200, 9e-200]} """)]
    [InlineData(""" "family": "weibull", "sample": {"failures": [1e200, 3e200, 4e200, 9e200]} """)]
    [InlineData(""" "family": "lognormal", "sample": {"failures": [1e-30, 1e-9, 5, 1e12, 1e40]} """)]
    [InlineData(
        """ "family": "normal", "sample": {"failures": [1000000000.1, 1000000000.25, 1000000000.3, 1000000000.6]} """)]
    [InlineData(""" "family": "normal", "sample": {"failures": [-5, -3.2, -1, 0, 2]} """)]
    [InlineData(""" "family": "generalized-logistic", "sample": {"failures": [-5, -3.2, -1, -0.5]} """)]
    [InlineData(""" "family": "gompertz", "sample": {"failures": [1, 2, 3, 10, 90, 400]} """)]
    [InlineData(""" "family": "unit-gompertz", "sample": {"failures": [0.01, 0.5, 0.9, 0.999]} """)]
    [InlineData(""" "family": "exponential", "sample": {"failures": [7]} """)]
    [InlineData(""" "family": "exponential", "sample": {"suspensions": [{"time": 100, "count": 5}]} """)]
    [InlineData(""" "family": "weibull", "fixed": {"scale": 10}, "sample": {"failures": [4, 8, 8, 15]} """)]
    [InlineData("""
        "family": "weibull", "sample": {"failures": [4, 8, 15], "suspensions": [{"time": 20, "count": 1000000000}]}
        """)]
    [InlineData("""
        "family": "gamma", "sample": {"failures": [6],
        "intervals": [{"to": 5}, {"from": 2, "to": 9}, {"from": 8, "to": 20}, {"from": 12}]}
        """)]
    public async Task Awkward_data_are_still_drawn_with_a_band_and_labelled_axes(string fields)
    {
        var job = await service.Client.RunJobAsync(
            "/v1/lifetime/intervals", $$"""{{{fields}}, "draws": 4000, "resamples": 100}""");

        Assert.DoesNotContain("Not drawn", await service.Client.FollowAsync(job, "report"));
        foreach (var link in new[] { "probabilityPlot", "reliabilityPlot", "hazardPlot" })
        {
            var labels = (await service.Client.PlotAsync(job, link)).Named("text").Select(text => text.Value).ToList();
            Assert.Contains("95% band", labels);
            Assert.True(labels.Where(label => label.Any(char.IsDigit)).Distinct().Count() >= 6,
                $"{link}: {string.Join(" | ", labels)}");
        }
    }

    [Fact]
    public async Task Every_random_request_that_is_answered_has_a_sound_report_and_table()
    {
        var (faults, answered) = (new List<string>(), 0);
        for (var seed = 0; seed < Requests; seed++)
        {
            var (route, body) = new RandomRequests(seed).Next();
            var reply = await service.Client.PostJsonAsync(route, body.ToJsonString(), ("Prefer", "wait=30"));
            if (reply.Status != HttpStatusCode.OK || (string?)reply.Json["status"] != "succeeded")
            {
                continue;
            }

            answered++;
            var fault = await Record.ExceptionAsync(async () =>
            {
                Assert.EndsWith(".", Shown.Lead(await service.Client.FollowAsync(reply.Json, "report")));
                Assert.NotEmpty(Shown.Rows(await service.Client.FollowAsync(reply.Json, "csv")));
            });
            faults.AddRange(fault is null ? [] : [$"Seed {seed}: {fault.Message} for {route} {body.ToJsonString()}"]);
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(answered, Requests / 5, Requests);
    }
}
