using System.Net;
using Lifebound.Api.Tests.Jobs;
using Lifebound.Api.Tests.Support;
using Lifebound.ScriptedService;

namespace Lifebound.Api.Tests.Platform;

public sealed class ErrorTests(TestService service) : IClassFixture<TestService>
{
    [Theory]
    [InlineData("GET", "/v1/jobs/nothing", HttpStatusCode.NotFound)]
    [InlineData("GET", "/v1/jobs/0123456789abcdef0123456789abcdef/events", HttpStatusCode.NotFound)]
    [InlineData("POST", "/v1/jobs/0123456789abcdef0123456789abcdef/cancel", HttpStatusCode.NotFound)]
    [InlineData("GET", "/v2/jobs", HttpStatusCode.NotFound)]
    [InlineData("PUT", "/v1/jobs", HttpStatusCode.MethodNotAllowed)]
    [InlineData("GET", "/v1/jobs?limit=0", HttpStatusCode.BadRequest)]
    [InlineData("GET", "/v1/jobs?limit=many", HttpStatusCode.BadRequest)]
    [InlineData("GET", "/v1/jobs?cursor=1e99", HttpStatusCode.BadRequest)]
    [InlineData("GET", "/v1/jobs?status=3", HttpStatusCode.BadRequest)]
    [InlineData("GET", "/v1/jobs?kind=%00", HttpStatusCode.BadRequest)]
    public async Task Every_refusal_is_a_problem_document(string method, string path, HttpStatusCode status) =>
        Assert.NotEmpty(
            Assert.Single((await service.Client.CallAsync(new HttpMethod(method), path)).Faults(status)).Detail);

    [Fact]
    public async Task The_root_leads_to_Swagger_UI() =>
        Assert.Contains("swagger-ui", (await service.Client.FetchAsync("/")).Text);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_over_the_limit_is_refused_whether_or_not_it_declares_its_length(bool onRealPort)
    {
        await using var small =
            new TestService
            {
                Scripted = true,
                OnRealPort = onRealPort,
                Settings = { ["Lifebound:Limits:BodyBytes"] = "4096" },
            };
        foreach (var headers in new (string, string)[][] { [], [("Transfer-Encoding", "chunked")] })
        {
            var refusal = await small.Client.PostAsync(new Script { Echo = new string('x', 4096) }, headers);
            var fault = Assert.Single(refusal.Faults(HttpStatusCode.RequestEntityTooLarge));
            Assert.Contains("Lifebound__Limits__BodyBytes", fault.Detail);
            await small.Client.SubmitAsync(new Script { Echo = new string('x', 3800) }, headers);
        }

        Assert.Equal(2, (await small.Client.FetchAsync("/v1/jobs")).Json["jobs"]!.AsArray().Count);
    }
}
