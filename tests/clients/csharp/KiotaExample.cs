using Lifebound.Kiota;
using Lifebound.Kiota.Models;
using Microsoft.Kiota.Abstractions;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Bundle;

internal static class KiotaExample
{
    public static async Task RunAsync(string url, HttpClient http)
    {
        var adapter =
            new DefaultRequestAdapter(new AnonymousAuthenticationProvider(), httpClient: http) { BaseUrl = url };
        var v1 = new ApiClient(adapter).V1;

        var form = new MultipartBody();
        form.AddOrReplacePart("file", "text/csv", Expected.File(), "pumps.csv");
        var imported = await v1.Samples.Import.PostAsync(form);

        var request = new LifetimeIntervalsRequest
        {
            Family = LifetimeIntervalsRequest_family.Exponential,
            Sample = imported!.Sample,
            Quantities = [new() { Kind = Quantity_kind.Mean }],
        };
        var accepted = await v1.Lifetime.Intervals.PostAsync(request);
        var job = v1.Jobs[accepted!.Id];
        var ended = await job.GetAsync(call => call.Headers.Add("Prefer", "wait=50"));
        var row = ended!.LifetimeResultJob!.Result!.Intervals![0];
        Expected.That(row.Quantity!.Kind == Quantity_kind.Mean, "the row is of another quantity");
        Expected.LowerLimitOfMean(row.Lower);

        await Expected.TextAsync(await job.Report.GetAsync(), "<html");
        await Expected.TextAsync(await job.ResultCsv.GetAsync(), "mean");
        await Expected.TextAsync(await job.Plots.WithNameSvg("probability").GetAsync(), "<svg");
        await Expected.TextAsync(await job.Events.GetAsync(), "event: done");

        try
        {
            request.Sample = new() { Failures = [1, -2, 3] };
            await v1.Lifetime.Intervals.PostAsync(request);
            Expected.That(false, "a negative time was accepted");
        }
        catch (Problem problem)
        {
            Expected.That(problem.Errors![0].Pointer == "/sample/failures/1", problem.Detail!);
        }
    }
}
