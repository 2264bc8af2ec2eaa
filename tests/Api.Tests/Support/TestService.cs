using Lifebound.ScriptedService;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;

namespace Lifebound.Api.Tests.Support;

/// <summary>
/// The whole service in this process, on a data directory of its own. Use it as a class fixture, or make one with
/// settings.
/// </summary>
public sealed class TestService : IAsyncDisposable
{
    private readonly TemporaryDirectory data = new();
    private readonly Lazy<IHosted> host;
    private readonly Lazy<HttpClient> client;

    public TestService()
    {
        host = new(() => Scripted ? new Factory<Script>(this) : new Factory<Program>(this));
        client = new(CreateClient);
    }

    private interface IHosted : IAsyncDisposable
    {
        IServiceProvider Services { get; }

        HttpClient CreateClient();
    }

    /// <summary>
    /// Settings such as <c>["Lifebound:Limits:Draws"] = "10"</c>. They are read when the service is first used.
    /// </summary>
    public Dictionary<string, string?> Settings { get; } = [];

    public Action<IServiceCollection>? ConfigureServices { get; init; }

    /// <summary>
    /// Listens on a free loopback port, <c>Client.BaseAddress</c>, so that a browser can reach the service.
    /// </summary>
    public bool OnRealPort { get; init; }

    /// <summary>Adds the route that takes a <see cref="Script"/>.</summary>
    public bool Scripted { get; init; }

    public HttpClient Client => client.Value;

    public IServiceProvider Services => host.Value.Services;

    public HttpClient CreateClient() => host.Value.CreateClient();

    public async ValueTask DisposeAsync()
    {
        if (host.IsValueCreated)
        {
            await host.Value.DisposeAsync();
        }

        data.Dispose();
    }

    private sealed class Factory<TEntryPoint> : WebApplicationFactory<TEntryPoint>, IHosted
        where TEntryPoint : class
    {
        private readonly TestService service;

        public Factory(TestService service)
        {
            this.service = service;
            if (service.OnRealPort)
            {
                UseKestrel(0);
            }
        }

        protected override void ConfigureWebHost(IWebHostBuilder builder)
        {
            builder.UseEnvironment("Production");
            builder.UseSetting("Lifebound:DataDirectory", service.data.Path);
            builder.UseSetting("Lifebound:WarmUp", "false");
            builder.UseSetting("Serilog:MinimumLevel:Default", "Error");
            foreach (var (name, value) in service.Settings)
            {
                builder.UseSetting(name, value);
            }

            builder.ConfigureTestServices(services => service.ConfigureServices?.Invoke(services));
        }
    }
}
