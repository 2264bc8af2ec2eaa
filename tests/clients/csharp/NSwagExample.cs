using Lifebound.NSwag;
using Newtonsoft.Json.Linq;

internal static class NSwagExample
{
    public static async Task RunAsync(string url, HttpClient http)
    {
        var client = new Client(http) { BaseUrl = url };

        var imported = await ImportAsync(client, new FileParameter(Expected.File(), "pumps.csv"));
        var request = new LifetimeIntervalsRequest
        {
            Family = LifetimeIntervalsRequestFamily.Exponential,
            Sample = imported.Sample,
            Quantities = [new() { Kind = QuantityKind.Mean }],
        };
        var accepted = await client.LifetimeIntervalsAsync(prefer: null, idempotency_Key: null, request);
        var ended = await client.GetJobAsync(accepted.Id, prefer: "wait=50");
        var result = JObject.FromObject(ended).ToObject<LifetimeResultJob>()!.Result;
        Expected.LowerLimitOfMean(result.Intervals.First().Lower);

        await Expected.TextAsync((await client.GetReportAsync(ended.Id)).Stream, "<html");
        await Expected.TextAsync((await client.GetResultCsvAsync(ended.Id)).Stream, "mean");
        await Expected.TextAsync((await client.GetPlotAsync(ended.Id, "probability")).Stream, "<svg");
        await Expected.TextAsync((await client.FollowJobAsync(ended.Id)).Stream, "event: done");

        // A design with cells takes no other field, so the client must send no defaults.
        var at = new Dictionary<string, object> { ["celsius"] = 85.5, ["supplier"] = "a" };
        var simulated = await client.SimulateSampleAsync(new()
        {
            Family = SimulationRequestFamily.Exponential,
            Parameters = new Dictionary<string, double> { ["rate"] = 0.1 },
            Design = new() { Cells = [new() { Scheme = DesignCellScheme.Complete, Units = 3, At = at }] },
        });
        var group = simulated.Sample.Groups.Single();
        Expected.That(group.Failures.Count == 3 && group.At["celsius"] is 85.5, "the sample is not that of the design");

        try
        {
            request.Sample = new() { Failures = [1, -2, 3] };
            await client.LifetimeIntervalsAsync(null, null, request);
            Expected.That(false, "a negative time was accepted");
        }
        catch (ApiException<Problem> refusal)
        {
            Expected.That(refusal.Result.Errors.First().Pointer == "/sample/failures/1", refusal.Result.Detail);
        }
    }

    /// <summary>
    /// NSwag makes a parameter of each import option. This leaves them all null, however many there are.
    /// </summary>
    private static Task<ImportResult> ImportAsync(Client client, FileParameter file)
    {
        var import = typeof(Client).GetMethods().Single(method =>
            method.Name == nameof(Client.ImportSampleAsync) && method.GetParameters()[^1].Name == "file");
        var arguments = new object?[import.GetParameters().Length];
        arguments[^1] = file;
        return (Task<ImportResult>)import.Invoke(client, arguments)!;
    }
}
