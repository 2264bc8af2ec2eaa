namespace Lifebound.Api.Reports.Plots;

/// <summary>A plot of one or more panels. One that cannot be drawn has none, and its caption says why.</summary>
internal sealed record Figure(string Title, string Caption, params IReadOnlyList<Chart> Panels)
{
    public const int MostPanels = 8;

    /// <summary>For a caption: says so if some panels are left out.</summary>
    public static string Omitted(int panels) =>
        panels > MostPanels ? $" These are the first {MostPanels} of {panels} panels." : "";
}

/// <summary>Ends the drawing of a plot, with the reason in a sentence for the reader.</summary>
internal sealed class NoPlotException(string reason) : Exception(reason);
