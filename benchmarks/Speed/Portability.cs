using System.Diagnostics;
using Lifebound.Benchmarks.Audit;
using Lifebound.Domain.Censoring;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Requests;
using Lifebound.Inference;

namespace Lifebound.Benchmarks.Speed;

/// <summary>
/// Runs every family and method again in processes that may not use some vector instructions, and compares the limits.
/// </summary>
internal static class Portability
{
    /// <summary>Returns 1 if any limit moves by more than a millionth of its interval.</summary>
    public static int Run()
    {
        var native = Answers();
        var worst = 0.0;
        Console.WriteLine(
            "| turned off | largest change in a limit, over the interval's length | time for the flood "
                + "interval |\n|---|--:|--:|");
        foreach (
            var (name, variable) in new[]
            {
                ("nothing", "Nothing"),
                ("AVX-512", "EnableAVX512"),
                ("all vector instructions", "EnableHWIntrinsic"),
            })
        {
            var start = new ProcessStartInfo(Environment.ProcessPath ?? "dotnet", "answers")
            {
                Environment = { [$"DOTNET_{variable}"] = "0" },
            };
            var other = Timing.Numbers(start);
            var change = native
                .Select((limit, i) => Math.Abs(other[i] - limit) / Math.Abs(limit - native[i ^ 1]))
                .Aggregate(Math.Max);
            Console.WriteLine($"| {name} | {change:0.#e0} | {Timing.Show(other[^1])} |");
            worst = Math.Max(worst, change);
        }
        return worst <= 1e-6 ? 0 : 1;
    }

    public static void PrintAnswers() =>
        Console.WriteLine(string.Join(' ', Answers().Append(Timing.Of(() => Workloads.All[0].Work(), 0.5))));

    private static double[] Answers() =>
        [
            .. from family in Populations.Families
            let truth = Populations.Draw(family, new(1))
            from plan in new CensoringPlan[] { new CompletePlan(15), new TypeIIPlan(20, 12) }
            from method in Enum.GetValues<Method>()
            let request = new LifetimeRequest(Populations.ModelOf(truth, []), Analysis.Simulate(truth, new(plan)))
            {
                Options = Workloads.Ask(method, Quantity.Quantile(0.1)) with { Draws = 2000, Resamples = 200 },
            }
            where Analysis.Check(request).Count == 0
            let row = Analysis.Run(request).Intervals[0]
            from limit in new[] { row.Lower, row.Upper }
            select limit ?? double.NaN,
        ];
}
