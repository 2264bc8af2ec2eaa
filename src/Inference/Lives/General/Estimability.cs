using Lifebound.Inference.Data;

namespace Lifebound.Inference.Lives;

/// <summary>Why a sample has no estimate.</summary>
internal enum Defect
{
    None,

    /// <summary>Too few units failed to tell a spread.</summary>
    TooFewFailures,

    /// <summary>No unit is known to have outlived another's failure, so the spread could be zero.</summary>
    NoSpread,

    /// <summary>All failures came at one value of a term.</summary>
    OneStress,
}

/// <summary>
/// Which samples a request would refuse for want of an estimate. A calibration sets such replays aside, since the
/// observed sample was not one.
/// </summary>
internal static class Estimability
{
    /// <summary>The lanes that have an estimate.</summary>
    /// <param name="givenShape">Whether another sample tells the shape.</param>
    public static Vec Of(LifeStructure structure, LaneSample sample, bool givenShape = false)
    {
        var isSound = Everywhere;
        var anySpread = givenShape ? Everywhere : default;
        var isShared = givenShape || structure.CommonShape;
        foreach (var component in structure.Components)
        {
            var defect = DefectOf(structure, component, sample, out _);
            var isWhole = AreEqual(defect, (int)Defect.None);
            anySpread |= isWhole;
            isSound &= isWhole | (isShared ? AreEqual(defect, (int)Defect.NoSpread) : default);
        }

        return isSound & anySpread;
    }

    /// <summary>The <see cref="Defect"/> of each lane, as a number.</summary>
    /// <param name="column">For the first lane, the term that its failures do not vary in.</param>
    public static Vec DefectOf(LifeStructure structure, Component component, LaneSample sample, out int column)
    {
        column = -1;
        var needsSpread = component.Model.ShapeIsFree && component.LocationIsFree;
        var least =
            !component.LocationIsFree ? 0
            : needsSpread && (component.Mode is not null || component.SlopeCount > 0 || structure.Extension is not null)
                ? 2
            : needsSpread || structure.IsSide ? 1
            : 0;
        if (least == 0 && component.SlopeCount == 0)
        {
            return 0;
        }

        Vec failures = 0;
        Vec firstFailed = double.PositiveInfinity;
        Vec lastAlive = double.NegativeInfinity;
        foreach (var rows in (ReadOnlySpan<List<LaneRow>>)[sample.Failures, sample.Intervals, sample.Suspensions])
        {
            foreach (ref readonly var row in rows.AsSpan())
            {
                var isHere =
                    (row.Count > 0)
                    & (component.Takes is { } takes ? Map(row.Cell, cell => takes((int)cell) ? 1 : 0) > 0 : Everywhere);
                var isOwn =
                    rows == sample.Suspensions ? default
                    : component.Mode is { } mode ? isHere & AreEqual(row.Mode, mode)
                    : isHere;
                failures += isOwn & row.Count;
                firstFailed = Select(isOwn, Min(firstFailed, row.To), firstFailed);
                lastAlive = Select(isHere, Max(lastAlive, row.From), lastAlive);
            }
        }

        Vec defect = 0;
        if (needsSpread && component.SlopeCount == 0)
        {
            defect = Select(sample.Greatest(lastAlive) > sample.Least(firstFailed), defect, (int)Defect.NoSpread);
        }

        for (var j = 0; j < component.SlopeCount && component.LocationIsFree; j++)
        {
            var isLevel = component.Covariates!.Free[j].IsCategory ? default : ~Varies(component, sample, j);
            column = column < 0 && isLevel.Bits % 2 == 1 ? j : column;
            defect = Select(isLevel, (int)Defect.OneStress, defect);
        }

        return Select(sample.Total(failures) < least, (int)Defect.TooFewFailures, defect);
    }

    private static Vec Varies(Component component, LaneSample sample, int column)
    {
        Vec least = double.PositiveInfinity;
        Vec greatest = double.NegativeInfinity;
        var covariates = component.Covariates!;
        foreach (var rows in (ReadOnlySpan<List<LaneRow>>)[sample.Failures, sample.Intervals])
        {
            foreach (ref readonly var row in rows.AsSpan())
            {
                var isOwn = (row.Count > 0) & (component.Mode is { } mode ? AreEqual(row.Mode, mode) : Everywhere);
                var x = sample.IsPooled
                    ? Map(row.Cell, cell => covariates[(int)cell][column])
                    : covariates[(int)row.Cell.First][column];
                least = Select(isOwn, Min(least, x), least);
                greatest = Select(isOwn, Max(greatest, x), greatest);
                if ((greatest > least).All)
                {
                    return Everywhere;
                }
            }
        }

        return sample.Greatest(greatest) > sample.Least(least);
    }
}
