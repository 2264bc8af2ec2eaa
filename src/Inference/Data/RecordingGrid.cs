using Lifebound.Domain.Samples;

namespace Lifebound.Inference.Data;

/// <summary>Even steps, with a boundary at <paramref name="Origin"/>, to which failure times are recorded.</summary>
internal sealed record RecordingGrid(double Step, double Origin)
{
    /// <summary>The grid of a stated resolution, given one recorded time.</summary>
    public static RecordingGrid Of(double step, Rounded rounded, double recorded = 0) =>
        new(step, recorded + (step * ShareAbove(rounded)));

    /// <summary>How much of a step lies above the time that is recorded for it.</summary>
    public static double ShareAbove(Rounded rounded) =>
        rounded switch
        {
            Rounded.Up => 0,
            Rounded.Down => 1,
            _ => 0.5,
        };

    /// <summary>The end of the step that holds each time.</summary>
    public Vec EndOf(in Vec time) => Origin - (Step * Floor((Origin - time) / Step));
}
