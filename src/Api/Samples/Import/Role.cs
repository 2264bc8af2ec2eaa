using System.Text.Json;

namespace Lifebound.Api.Samples.Import;

/// <summary>
/// What a column holds. Each role but <see cref="Returns"/> is also the option that names its column.
/// </summary>
internal enum Role
{
    Time,
    Status,
    Count,
    From,
    To,
    Group,
    Removals,
    At,
    Mode,
    Entry,
    Until,

    /// <summary>The date on which a unit went into service.</summary>
    Start,

    /// <summary>The date on which a unit failed, or left service if its status says so.</summary>
    End,

    /// <summary>The date on which a unit was last known to run.</summary>
    AsOf,

    /// <summary>A list of failure times; or, beside a column of times, numbers of failures.</summary>
    Failures,

    /// <summary>A list of suspension times; or, beside a column of times, numbers of suspensions.</summary>
    Suspensions,


    /// <summary>Units that were checked once at the row's time, of which the count had failed.</summary>
    Tested,
    Shipped,
    Returns,
    Ignore,
}

internal static class RoleNames
{
    public static string Option(this Role role) => JsonNamingPolicy.CamelCase.ConvertName(role.ToString());

    /// <summary>Completes "the ...".</summary>
    public static string Meaning(this Role role) =>
        role switch
        {
            Role.From => "start of the intervals",
            Role.To => "end of the intervals",
            Role.Entry => "age at entry",
            Role.Start => "in-service date",
            Role.End => "failure date",
            Role.AsOf => "date last seen working",
            Role.Shipped => "number of units shipped",
            _ => role.Option(),
        };
}
