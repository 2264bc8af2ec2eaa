using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text;

namespace Lifebound.Api.Tests.Support;

/// <summary>
/// The service, with the scripted route, as a process of its own that can be killed, stopped and frozen.
/// </summary>
public sealed class ServiceProcess : IAsyncDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private bool disposed;

    /// <param name="environment">Settings, as environment variables.</param>
    /// <param name="wrapper">A command that ends by executing its remaining arguments.</param>
    public ServiceProcess(IEnumerable<(string Name, string Value)> environment, params string[] wrapper)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This test needs POSIX signals.");
        var handler = new SocketsHttpHandler { UseProxy = false };
        Client = new HttpClient(handler) { BaseAddress = new Uri($"http://127.0.0.1:{Shell.FreePort()}") };
        string[] command =
            [.. wrapper, "dotnet", Path.Combine(AppContext.BaseDirectory, "Lifebound.ScriptedService.dll")];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["ASPNETCORE_URLS"] = Client.BaseAddress.ToString();
        start.Environment["Lifebound__WarmUp"] = "false";
        start.Environment["Lifebound__Threads"] = "2";
        // These processes live for seconds, most of them spent compiling.
        start.Environment["DOTNET_TC_QuickJit"] = "1";
        // A killed process would leave its diagnostic sockets behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public HttpClient Client { get; }

    public int Id => process.Id;

    public string Output
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    public static Task<ServiceProcess> StartAsync(params (string Name, string Value)[] environment) =>
        new ServiceProcess(environment).ReadyAsync();

    public async Task<ServiceProcess> ReadyAsync()
    {
        try
        {
            await Http.EventuallyAsync(
                async () => process.HasExited || await ReadinessAsync() == HttpStatusCode.OK, () => Output);
            Assert.False(process.HasExited, Output);
            return this;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    public async Task<HttpStatusCode?> ReadinessAsync()
    {
        try
        {
            return (await Client.FetchAsync("/health/ready")).Status;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    /// <summary>Sends KILL, TERM, STOP or CONT.</summary>
    public Task SignalAsync(string signal) =>
        Shell.RunAsync("sh", "-c", string.Create(CultureInfo.InvariantCulture, $"kill -{signal} {Id}"));

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Http.Patience);
        return process.ExitCode;
    }

    public async Task<int> EndAsync(string signal)
    {
        await SignalAsync(signal);
        return await ExitCodeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref disposed, true))
        {
            return;
        }

        process.Kill();
        await process.WaitForExitAsync();
        var news =
            Output.Split('\n').Where(line => !line.Contains(" answered ", StringComparison.Ordinal)).TakeLast(60);
        TestContext.Current.TestOutputHelper?.WriteLine($"Process {Id}:\n{string.Join('\n', news)}");
        process.Dispose();
        Client.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.AppendLine(line.Data);
        }
    }
}
