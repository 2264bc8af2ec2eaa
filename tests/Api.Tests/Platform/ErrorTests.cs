using System.Net;
using Lifebound.Api.Tests.Support;

namespace Lifebound.Api.Tests.Platform;

public sealed class ErrorTests(TestService service) : IClassFixture<TestService>
{
    [Fact]
    public async Task An_unknown_job_is_a_problem_document() =>
        Assert.Single((await service.Client.FetchAsync("/v1/jobs/nothing")).Faults(HttpStatusCode.NotFound));
}
