using Lifebound.Domain.Requests;
using Lifebound.Domain.Systems;

namespace Lifebound.Domain.Checks;

/// <summary>Checks the settings of a request that do not depend on its data or family.</summary>
internal static class OptionChecks
{
    public const int LeastDraws = 100;
    public const int LeastResamples = 20;
    public const int MostComponents = 100_000;

    public static void Check(IntervalOptions options, FaultList faults)
    {
        CheckNotEmpty(options.Quantities?.Count, "quantities", faults);
        CheckNotEmpty(options.Methods.Count, "methods", faults);
        CheckNotEmpty(options.Levels.Count, "levels", faults);
        for (var i = 0; i < options.Methods.Count; i++)
        {
            CheckDefined(options.Methods[i], "a method", $"/methods/{i}", faults);
        }

        for (var i = 0; i < options.Levels.Count; i++)
        {
            CheckProbability(options.Levels[i], "level", $"/levels/{i}", faults);
        }

        CheckDefined(options.Side, "a side", "/side", faults);
        CheckDefined(options.Estimator, "an estimator", "/estimator", faults);
        CheckDefined(options.Resampling, "a way of resampling", "/resampling", faults);
        CheckAtLeast(options.Draws, LeastDraws, "draws", "/draws", faults);
        CheckAtLeast(options.Resamples, LeastResamples, "resamples", "/resamples", faults);
    }

    public static void Check(SystemLayout system, string path, FaultList faults)
    {
        if (system.Components is < 1 or > MostComponents)
        {
            faults.Add(
                $"{path}/components",
                $"The system has {system.Components} components. Give 1 to {MostComponents}.");
        }
        else if (system.Required < 1 || system.Required > system.Components)
        {
            faults.Add(
                $"{path}/required",
                $"The system requires {system.Required} of its {system.Components} components. "
                    + $"Give 1 (parallel) to {system.Components} (series), or raise components.");
        }
    }

    /// <summary>Strictly between 0 and 1.</summary>
    public static void CheckProbability(double value, string what, string path, FaultList faults)
    {
        if (value is not (> 0 and < 1))
        {
            var remedy = value is > 1 and < 100
                ? $"For {value}%, write {(decimal)value / 100}."
                : "Give a fraction, such as 0.9.";
            faults.Add(path, $"The {what} is {value}, but must lie strictly between 0 and 1. {remedy}");
        }
    }

    public static void CheckAtLeast(int value, int least, string what, string path, FaultList faults)
    {
        if (value < least)
        {
            faults.Add(
                path,
                $"{value} {what} are too few. Give at least {least}, or leave the field out for its default.");
        }
    }

    private static void CheckNotEmpty(int? count, string field, FaultList faults)
    {
        if (count == 0)
        {
            faults.Add(
                $"/{field}",
                $"The list of {field} is empty. Give at least one, or leave the field out for its default.");
        }
    }

    private static void CheckDefined<T>(T value, string what, string path, FaultList faults)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            faults.Add(path, Spelling.Unknown(value.ToString(), what, Enum.GetValues<T>().Select(each => each.Name())));
        }
    }
}
