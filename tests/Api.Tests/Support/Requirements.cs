namespace Lifebound.Api.Tests.Support;

/// <summary>What tests need from the machine and the checkout.</summary>
public static class Requirements
{
    public static string RepositoryRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>Skips the test where something that it needs is missing, and fails it in CI.</summary>
    public static void Need(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI must provide {what}.");
        Assert.SkipUnless(present, $"This test needs {what}.");
    }

    /// <summary>The full path of a program on the PATH or where Debian keeps servers, or null.</summary>
    public static string? FindProgram(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Lifebound.slnx")) ? folder.FullName : FindRoot(folder.Parent!);
}
