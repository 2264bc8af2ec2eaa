using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lifebound.Api.Jobs;
using Lifebound.Api.Reports;
using Lifebound.Api.Tests.Support;
using MathNet.Numerics.Distributions;
using Microsoft.Extensions.DependencyInjection;

namespace Lifebound.Api.Tests.Reports;

/// <summary>Reports on lives with units, conditions, modes, late entry, forecasts and extra parameters.</summary>
public sealed class ModelReportTests(TestService service) : IClassFixture<TestService>
{
    private const string Intervals = "/v1/lifetime/intervals";
    private const string Quick = """ "methods": ["likelihood-ratio"] """;

    private const string Cells = """
        {"timeUnit": "hours", "groups": [
          {"at": {"celsius": 85, "lot": "early"}, "failures": [790, 1390, 2090], "suspensions": [{"time": 2500}]},
          {"at": {"celsius": 105, "lot": "early"}, "failures": [310, 520, 700, 940]},
          {"at": {"celsius": 105, "lot": "late"}, "failures": [1500, 2450, 2900, 4100]},
          {"at": {"celsius": 125, "lot": "late"}, "failures": [420, 810, 1150, 1400]}]}
        """;

    private const string Terms = """
        "terms": [{"variable": "celsius", "relation": "arrhenius"}, {"variable": "lot", "relation": "category"}]
        """;

    private const string Fleet = """
        {"records": [
          {"time": 3, "failed": true, "mode": "seal"}, {"time": 7, "failed": true, "mode": "seal"},
          {"time": 12, "failed": true, "mode": "seal", "entry": 2}, {"time": 15, "failed": true, "mode": "wear"},
          {"time": 17, "failed": true, "mode": "wear", "entry": 6}, {"time": 20, "failed": true, "mode": "wear"},
          {"time": 9, "failed": false, "count": 5}, {"time": 19, "failed": false, "count": 4, "entry": 4}]}
        """;

    private HttpClient Client => service.Client;

    [Fact]
    public async Task The_percentiles_of_an_exponential_life_have_the_chi_squared_limits_and_the_unit()
    {
        var job = await Client.RunJobAsync(Intervals, """
            {"family": "exponential", "timeUnit": "hours", "quantities": [{"kind": "reliability", "time": 10}],
             "sample": {"failures": [12, 31, 47, 80, 130], "warnings": [{"code": "no-status", "message": "Doubtful."}]}}
            """);

        var report = await Client.FollowAsync(job, "report");

        var median = NumbersInRow(report, "Median life");
        double[] means = [60, 600 / ChiSquared.InvCDF(10, 0.975), 600 / ChiSquared.InvCDF(10, 0.025)];
        Assert.Equal(means.Select(mean => mean * Math.Log(2)), median, (a, b) => Math.Abs(a / b - 1) < 5e-4);
        Assert.Equal(means, NumbersInRow(report, "Mean life"), (a, b) => Math.Abs(a / b - 1) < 5e-4);
        Assert.Contains("reliability at 10 hours", Shown.Lead(report));
        Assert.All(["Time (hours)", "Failures per hour", "Anderson-Darling"], part => Assert.Contains(part, report));
        Assert.Single(Regex.Matches(report, "<li>Doubtful"));
    }

    [Fact]
    public async Task The_mode_that_cuts_life_shortest_is_named_beside_the_commonest()
    {
        var job = await Client.RunJobAsync(Intervals, $$$"""
            {"family": "weibull", "modes": {"seal": {}, "wear": {}}, "sample": {{{Fleet}}}, {{{Quick}}},
             "quantities": [{"kind": "mode-share", "mode": "seal"}, {"kind": "mode-share", "mode": "wear"},
               {"kind": "quantile", "probability": 0.05},
               {"kind": "quantile", "probability": 0.05, "without": ["seal"]},
               {"kind": "quantile", "probability": 0.05, "without": ["wear"]}]}
            """);

        var lead = Shown.Lead(await Client.FollowAsync(job, "report"));

        Assert.Matches("wear causes .* Removing seal instead would gain more", lead);
    }

    [Fact]
    public async Task The_one_finite_end_of_a_two_sided_interval_is_not_passed_off_as_a_bound()
    {
        var job = await Client.RunJobAsync(Intervals, """
            {"family": "weibull", "fixed": {"shape": 2}, "quantities": [{"kind": "quantile", "probability": 0.1}],
             "sample": {"suspensions": [{"time": 1000, "count": 20}]}}
            """);

        var lead = Shown.Lead(await Client.FollowAsync(job, "report"));

        // 1000 √(20 ln(1/0.9) / ln 40) = 755.8.
        Assert.Matches(@"at least 755\.8\. That is one end of a two-sided interval, so alone it has 97\.5%", lead);
    }

    [Fact]
    public async Task An_accelerated_test_is_answered_at_its_use_conditions_and_plotted_by_cell()
    {
        var job = await Client.RunJobAsync(Intervals, $$$"""
            {"family": "weibull", "sample": {{{Cells}}}, {{{Terms}}}, {{{Quick}}}, "side": "lower",
             "quantities": [{"kind": "quantile", "probability": 0.1, "at": {"celsius": 55, "lot": "late"}}]}
            """);

        var report = await SoundReportAsync(job);

        Assert.Matches(@"B10 life for 55 °C, late \(by which 10% fail\) is at least [\d,]+ hours", Shown.Lead(report));
        var legend = (await Client.PlotAsync(job, "probabilityPlot")).Named("text").Select(text => text.Value);
        Assert.Superset(new HashSet<string> { "55 °C, late", "85 °C, early", "125 °C, late" }, legend.ToHashSet());
        Assert.Contains("Temperature (°C)", await Client.FollowAsync(job, "lifeStressPlot"));
        Assert.Contains("Fitted median life (hours)", await Client.FollowAsync(job, "residualsPlot"));
        Assert.Contains("One shape for all cells", report);
    }

    [Theory]
    [InlineData("late", "early")]
    [InlineData("early", "late")]
    public async Task The_longer_lived_group_is_named_whichever_way_it_was_asked(string first, string second)
    {
        var job = await Client.RunJobAsync(Intervals, $$$"""
            {"family": "weibull", "sample": {{{Cells}}}, {{{Terms}}}, {{{Quick}}}, "quantities": [{"kind": "mean",
             "at": {"celsius": 105, "lot": "{{{first}}}"}, "versus": {"celsius": 105, "lot": "{{{second}}}"}}]}
            """);

        var row = job["result"]!["intervals"]![0]!;
        var least = first == "late" ? (double)row["lower"]! : 1 / (double)row["upper"]!;
        Assert.Contains(
            FormattableString.Invariant($"late outlasts early by {least:F2} to"),
            Shown.Lead(await SoundReportAsync(job)));
    }

    [Fact]
    public async Task A_forecast_by_mode_with_late_entry_has_its_periods_as_a_plot_and_as_CSV()
    {
        var job = await Client.RunJobAsync(Intervals, $$$"""
            {"family": "weibull", "sample": {{{Fleet}}}, "modes": {"seal": {}, "wear": {"family": "lognormal"}},
             "timeUnit": "months", "quantities": [{"kind": "failure-count", "time": 6}], "resamples": 40}
            """);

        var report = await SoundReportAsync(job);

        Assert.Matches(@"^Expect [\d.]+ failures in the next 6 months\. .* between \d+ and \d+\.", Shown.Lead(report));
        Assert.All([">Whole unit<", ">seal<", ">wear<", "late entry"], part => Assert.Contains(part, report));
        var periods = Shown.Rows(await Client.FollowAsync(job, "forecastCsv"));
        var expected = periods.Sum(period => double.Parse(period["expected"], CultureInfo.InvariantCulture));
        Assert.Equal((double)job["result"]!["intervals"]![0]!["estimate"]!, expected, 1e-6);
        Assert.Contains("Time from now (months)", await Client.FollowAsync(job, "forecastPlot"));
    }

    [Theory]
    [InlineData(""" "extension": "threshold", "methods": ["likelihood-ratio"] """, "with a threshold")]
    [InlineData(""" "extension": "limited-population", "methods": ["likelihood-ratio"] """, "limited population")]
    [InlineData(""" "estimator": "rank-regression" """, "rank regression")]
    public async Task An_extension_or_another_estimator_has_a_sound_report(string fields, string words)
    {
        var job = await Client.RunJobAsync(Intervals, $$$"""
            {"family": "weibull", {{{fields}}}, "resamples": 100, "quantities": [{"kind": "mean"}], "sample": {
             "failures": [110, 118, 124, 131, 140, 146, 158, 171, 190, 222],
             "suspensions": [{"time": 400, "count": 6}]}}
            """);

        var report = await SoundReportAsync(job);

        Assert.Contains(words, report);
        Assert.Contains((string?)job["result"]!["intervals"]![0]!["reason"] ?? "the estimate is", Shown.Lead(report));
    }

    [Fact]
    public async Task A_level_with_no_failures_has_a_bound_and_a_band_but_no_estimate()
    {
        var job = await Client.RunJobAsync(Intervals, """
            {"family": "weibull", "terms": [{"variable": "design", "relation": "category"}], "resamples": 200,
             "sample": {"groups": [{"at": {"design": "old"}, "failures": [10, 25, 31, 44, 60]},
                                   {"at": {"design": "new"}, "suspensions": [{"time": 70, "count": 6}]}]},
             "quantities": [{"kind": "mean", "at": {"design": "new"}, "versus": {"design": "old"}}]}
            """);

        var report = await SoundReportAsync(job);

        Assert.Contains("new outlasts old by at least", Shown.Lead(report));
        Assert.Contains(">95% band of new<", report);
        Assert.Single(NumbersInRow(report, "Median life"));
    }

    [Fact]
    public async Task Where_no_test_of_fit_applies_the_family_is_set_against_its_rivals()
    {
        // Two cells of exact lognormal quantiles, which Weibull fits worse.
        string Cell(int volts) => FormattableString.Invariant($$"""{"at": {"volts": {{volts}}}, "failures": [""")
            + string.Join(',', Enumerable.Range(1, 20).Select(i =>
                (LogNormal.InvCDF(9, 1, (i - 0.5) / 20) / volts).ToString(CultureInfo.InvariantCulture)))
            + "]}";
        var job = await Client.RunJobAsync(Intervals, $$$"""
            {"family": "weibull", "terms": [{"variable": "volts", "relation": "power"}], {{{Quick}}},
             "sample": {"groups": [{{{Cell(10)}}}, {{{Cell(20)}}}]}}
            """);

        var report = await SoundReportAsync(job);

        Assert.Contains("Lognormal fits better than Weibull", report);
        Assert.Matches(@"coefficient volts \(exponent\) .* the estimate is −1\.000", Shown.Lead(report));
    }

    [Fact]
    public async Task A_ranking_shows_its_reader_no_pointer()
    {
        var job = await Client.RunJobAsync("/v1/lifetime/fits", """{"sample": {"failures": [-1, 2, 3, 5, 9]}}""");

        var report = await Client.FollowAsync(job, "report");

        Assert.Contains("/sample/failures/0", job["result"]!["skipped"]!.ToJsonString());
        Assert.Contains("Not fitted", report);
        Assert.DoesNotContain("/sample", report);
    }

    [Fact]
    public async Task A_report_and_its_plots_are_composed_once()
    {
        var job = await Client.RunExampleAsync("lifetime/plans", "weibull");
        var record = new JobRecord((string)job["id"]!, "", JobStatus.Succeeded, 1, "", default);

        var plot = await Client.FollowAsync(job, "powerPlot");

        // With no request in progress nothing can be read or computed, so this can only be the kept report.
        var kept = await service.Services.GetRequiredService<ReportSource>().ComposeAsync(null!, record);
        Assert.Equal(plot, Assert.Single(kept!.Plots).Drawing.Document);
    }

    [Fact]
    public async Task A_study_of_cells_describes_them()
    {
        var job = await Client.RunJobAsync("/v1/lifetime/studies", """
            {"family": "weibull", "terms": [{"variable": "volts", "relation": "power"}], "timeUnit": "hours",
             "parameters": {"intercept": 12, "volts": -2, "shape": 2}, "methods": ["wald", "wald-transformed"],
             "design": {"cells": [{"scheme": "complete", "units": 6, "at": {"volts": 20}},
                                  {"scheme": "complete", "units": 4, "at": {"volts": 40}}]},
             "quantities": [{"kind": "mean", "at": {"volts": 10}}], "replications": 100}
            """);

        var report = await SoundReportAsync(job);

        Assert.Matches("mean life at volts 10 .*wald .*wald-transformed|wald-transformed .*wald ", Shown.Lead(report));
        Assert.Contains("2 cells: 6 units run to failure at volts 20; 4 units", report);
    }

    private static double[] NumbersInRow(string report, string name)
    {
        var row = Regex.Match(report, $">{name}</td>(.*?)</tr>").Groups[1].Value;
        var cells = Regex.Matches(row, @">([\d.,]+)<").Select(match => match.Groups[1].Value);
        return [.. cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
    }

    private async Task<string> SoundReportAsync(JsonNode job)
    {
        var report = WebUtility.HtmlDecode(await Client.FollowAsync(job, "report"));
        Assert.DoesNotMatch("Not drawn|is left out|give no band", report);
        return report;
    }
}
