namespace Lifebound.Inference.Lives;

/// <summary>The terms of a component of any other family, in dual numbers.</summary>
internal sealed class CurvedTerms(ComponentFrame frame) : ComponentTerms(frame)
{
    private readonly DualSum sum = new([.. new[] { frame.ShapeIndex, frame.InterceptIndex }.Where(i => i >= 0)]);

    public override double Cost =>
        ((20 * Failures.Length) + ((10 + (2 * Family.Cost)) * (Suspensions.Length + (2 * Intervals.Length)))) / Stride;

    public override Vec Add(ReadOnlySpan<Vec> point, Span<Vec> gradient, Span<Vec> information)
    {
        sum.Begin(withDerivatives: !gradient.IsEmpty);
        var life = Frame.LifeAt(sum, point);
        var mark = sum.Mark;
        for (var rows = Failures; !rows.IsEmpty; rows = rows[Stride..], sum.Mark = mark)
        {
            sum.Add(rows[Count], life.LogDensity(rows[Y]));
        }

        for (var rows = Suspensions; !rows.IsEmpty; rows = rows[Stride..], sum.Mark = mark)
        {
            sum.Add(rows[Count], life.LogSurvival(rows[Y]));
        }

        for (var rows = Intervals; !rows.IsEmpty; rows = rows[Stride..], sum.Mark = mark)
        {
            sum.Add(rows[Count], life.Between(rows[Start], rows[Y]));
        }

        return AxisLogSlope + sum.End(gradient, information);
    }
}
