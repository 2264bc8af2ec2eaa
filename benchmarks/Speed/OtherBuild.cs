using System.Collections;
using System.Reflection;
using System.Runtime.Loader;

namespace Lifebound.Benchmarks.Speed;

/// <summary>
/// Times the workloads in turns with those of another build, such as the last release, in one process.
/// </summary>
internal static class OtherBuild
{
    private const double MostSlowdown = 1.1;

    /// <summary>Returns 1 if any row is more than a tenth slower here.</summary>
    public static int Run(string path)
    {
        var workloads = new Beside(Path.GetFullPath(path))
            .LoadFromAssemblyPath(Path.GetFullPath(path))
            .GetType(typeof(Workloads).FullName!)!;
        static T Read<T>(object row, string name) => (T)row.GetType().GetProperty(name)!.GetValue(row)!;
        var worst = 0.0;
        Console.WriteLine("| work, one thread | this build | the other | ratio |\n|---|--:|--:|--:|");
        foreach (var theirs in (IEnumerable)workloads.GetProperty(nameof(Workloads.All))!.GetValue(null)!)
        {
            var ours = Workloads.All.Single(row => row.Name == Read<string>(theirs, nameof(Workload.Name)));
            var work = Read<Func<double[]>>(theirs, nameof(Workload.Work));
            var (here, there) = Timing.InTurns(() => ours.Work(), () => work());
            Console.WriteLine(
                $"| {ours.Title} | {Timing.Show(here / ours.Units)} | {Timing.Show(there / ours.Units)} | "
                    + $"{here / there:F2} |");
            worst = Math.Max(worst, here / there);
        }

        return worst > MostSlowdown ? 1 : 0;
    }

    private sealed class Beside(string path) : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName assemblyName) =>
            resolver.ResolveAssemblyToPath(assemblyName) is { } found ? LoadFromAssemblyPath(found) : null;
    }
}
