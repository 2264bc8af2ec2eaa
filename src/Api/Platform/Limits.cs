using System.ComponentModel.DataAnnotations;

namespace Lifebound.Api.Platform;

/// <summary>
/// The settings under <c>Lifebound:Limits</c>. Inject it directly; a refusal should name the setting with <see
/// cref="Setting"/>.
/// </summary>
internal sealed class Limits
{
    /// <summary>Bytes in a request body or an uploaded file.</summary>
    [Range(1024, 1 << 30)]
    public int BodyBytes { get; set; } = 32 << 20;

    /// <summary>Entries (failures, suspensions and intervals, whatever their counts) in one request.</summary>
    [Range(1, int.MaxValue)]
    public int Observations { get; set; } = 1_000_000;

    /// <summary>Depth of JSON objects and arrays.</summary>
    [Range(8, 64)]
    public int Nesting { get; set; } = 32;

    [Range(1, int.MaxValue)]
    public int Draws { get; set; } = 10_000_000;

    [Range(1, int.MaxValue)]
    public int Resamples { get; set; } = 1_000_000;

    [Range(1, int.MaxValue)]
    public int Replications { get; set; } = 1_000_000;

    [Range(1, int.MaxValue)]
    public int Quantities { get; set; } = 1000;

    /// <summary>Rows of a result: quantities × methods × levels.</summary>
    [Range(1, int.MaxValue)]
    public int Rows { get; set; } = 10_000;

    /// <summary>A job's estimated cost, at about 1e8 units to a second of one core.</summary>
    [Range(1.0, 1e30)]
    public double Work { get; set; } = 1e12;

    /// <summary>Jobs that are queued or running, over all keys.</summary>
    [Range(1, int.MaxValue)]
    public int QueueLength { get; set; } = 10_000;

    /// <summary>Requests a second for each key, sustained. Five seconds' worth may come at once.</summary>
    [Range(1, 1_000_000)]
    public int RequestsPerSecond { get; set; } = 2000;

    /// <summary>The longest <c>Prefer: wait</c> that is honoured. Proxies commonly give up after 60 s.</summary>
    [Range(0, 3600)]
    public int WaitSeconds { get; set; } = 50;

    /// <summary>How long a submission spends on the checks that need a fit, before a worker takes them over.</summary>
    [Range(0.001, 3600)]
    public double CheckSeconds { get; set; } = 20;

    /// <summary>Computing time for one job, summed over its chunks.</summary>
    [Range(0.1, 2_000_000)]
    public double RunSeconds { get; set; } = 6 * 3600;

    /// <summary>How long a finished job is kept.</summary>
    [Range(1e-6, 36_500)]
    public double RetentionDays { get; set; } = 30;

    /// <summary>How often a part of a job may lose its worker before the job fails.</summary>
    [Range(1, 100)]
    public int Attempts { get; set; } = 5;

    /// <summary>
    /// The name by which an operator changes a limit, as in <c>Limits.Setting(nameof(Limits.Draws))</c>.
    /// </summary>
    public static string Setting(string name) => $"Lifebound__Limits__{name}";
}
