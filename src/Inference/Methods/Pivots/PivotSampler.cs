using Lifebound.Inference.Data;
using Lifebound.Inference.Distributions;
using Lifebound.Inference.Fitting;
using Lifebound.Inference.Methods.Tables;

namespace Lifebound.Inference.Methods.Pivots;

/// <summary>
/// Generalized pivotal quantities: λ solves "pivot = a draw from its distribution", and θ is a gamma variable over
/// S_d(λ). The pivot, W or the F ratio, is expressed as a normal score that rises with λ.
/// </summary>
internal sealed class PivotSampler : TabulatedSampler
{
    /// <summary>Draws never go past a score of 6.4.</summary>
    private const double Reach = 6.5,
        Tolerance = 2e-4;

    private readonly bool usesF;
    private readonly Spacings[] spacings;
    private readonly GammaIntercept?[] intercepts;
    private readonly QuantileTable?[] references;
    private readonly Vec[] scratch;
    private double centre;
    private double scale;
    private bool isTabulated;

    public PivotSampler(ShapeGroup group, bool usesF)
        : base(group)
    {
        this.usesF = usesF;
        spacings = [.. group.Samples.Select(sample => new Spacings(sample))];
        intercepts =
        [
            .. group.Samples.Select(
                (sample, i) =>
                    sample.Model.RateIsFree
                        ? new GammaIntercept(1 + i, sample.Model.Family.Standard.ExposureSign)
                        : null),
        ];
        references = new QuantileTable?[spacings.Length];
        scratch = new Vec[Columns];
    }

    public override int Columns => 1 + spacings.Length;

    /// <summary>Whether the pivot was found to fall somewhere, as a ratio of sums over groups can.</summary>
    public bool IsIrregular { get; private set; }

    public override GammaIntercept? InterceptSampler(int side) => intercepts[side];

    /// <summary>Enough for <see cref="Root"/>; draws need <see cref="Tabulate"/> too.</summary>
    public void Load(ReadOnlySpan<LifeData> data, in Fit fit)
    {
        isTabulated = false;
        IsIrregular = false;
        var freedom = 0;
        for (var i = 0; i < spacings.Length; i++)
        {
            var (sample, own) = (Group.Samples[i], spacings[i]);
            if (Group.Model.ShapeIsFree)
            {
                own.Load(data[Group.First + i]);
                references[i] =
                    usesF && own.Failures > own.Groups
                        ? QuantileTable.LogitOfBeta(own.Failures - own.Groups, own.Groups)
                        : null;
                freedom += own.Failures - own.Groups;
            }
            if (intercepts[i] is { } intercept)
            {
                intercept.Count = sample.Data.Failures.Count;
                intercept.Anchor = Group.Model.ShapeIsFree ? own.Anchor : sample.Anchor;
            }
        }
        if (Group.Model.ShapeIsFree)
        {
            references[0] = usesF ? references[0] : QuantileTable.LogOfGamma(freedom);
            (centre, scale) = Placement(fit, Group.Range);
        }
    }

    public override void Evaluate(in Vec t, Span<Vec> values)
    {
        var shape = Shape.FromLog(t);
        if (!Group.Model.ShapeIsFree)
        {
            // With λ known the whole exposure counts, the time after the last failure too.
            Group.Samples[0].SetShapes(shape);
            values[0] = 0;
            values[1] = Log(Group.Samples[0].Exposure);
            return;
        }

        Vec w = 0;
        Vec score = 0;
        var terms = 0;
        for (var i = 0; i < spacings.Length; i++)
        {
            var sums = spacings[i].At(shape, !usesF);
            values[1 + i] = Log(sums.First + sums.Rest);
            w += sums.W;
            if (usesF && references[i] is { } beta)
            {
                // Two samples have different rates, so their F ratios cannot be pooled; their normal scores can.
                score = score + beta.ScoreOf(Log(sums.Rest / sums.First));
                terms = terms + 1;
            }
        }
        values[0] =
            (Group.Model.Family.ShapeIsScale ? -1 : 1)
            * (usesF ? score / Math.Sqrt(terms) : references[0]?.ScoreOf(Log(0.5 * w)) ?? double.NaN);
    }

    public double ScoreAt(double t)
    {
        Evaluate(Math.Clamp(t, Group.Range.Lower, Group.Range.Upper), scratch);
        return scratch[0].First;
    }

    /// <summary>The t at which the pivot has this score, or the end of the range where it has none.</summary>
    public double Root(double score)
    {
        if (usesF && spacings.Any(own => own.Groups > 1))
        {
            Tabulate();
        }
        if (IsIrregular)
        {
            Span<double> t = [score];
            Shapes.Draw(t, [0], [0]);
            return Math.Abs(ScoreAt(t[0]) - score) > 1e-2
                ? t[0]
                : Roots.OfRising(x => ScoreAt(x) - score, t[0], 1e-3, Group.Range.Lower, Group.Range.Upper, 1e-10);
        }
        return Roots.OfRising(
            t => ScoreAt(t) - score,
            centre + score * scale,
            0.5 * scale,
            Group.Range.Lower,
            Group.Range.Upper,
            1e-10);
    }

    public void Tabulate()
    {
        if (isTabulated)
        {
            return;
        }
        isTabulated = true;
        if (Group.Model.FixedLogShape is { } known)
        {
            SetKnownShape(known);
            return;
        }

        Curve.March(Group.Range, centre, scale, static (in _, in score, direction) =>
            !(direction * score[Lanes - 1] < Reach));
        Span<bool> cells = stackalloc bool[Curve.MostNodes + Lanes];
        for (var round = 0; round < 16; round++)
        {
            Trim();
            MarkRoughCells(cells);
            if (!Curve.Split(cells))
            {
                break;
            }
        }

        Span<double> scores = Curve.Column(0),
            nodes = Curve.Nodes;
        for (var i = 1; i < scores.Length; i++)
        {
            IsIrregular |= scores[i] < scores[i - 1] - 1e-4 && scores[i] > -Reach && scores[i] < Reach;
            scores[i] = scores[i] > scores[i - 1] ? scores[i] : scores[i - 1];
        }
        Shapes.Begin(Curve, scores[0]);
        for (var cell = 0; cell < scores.Length - 1; cell++)
        {
            var cubic = Interpolation.Across(scores, nodes, cell);
            var width = nodes[cell + 1] - nodes[cell];
            Shapes.Add(
                Curve,
                cell,
                scores[cell + 1],
                Cubic.Rising(0, 1, cubic.Slope(0) / width, cubic.Slope(1) / width));
        }
        Finish();
    }

    /// <summary>Drops the nodes that no draw can reach, where overflow may have left NaN.</summary>
    private void Trim()
    {
        var scores = Curve.Column(0);
        var middle = Math.Min(Math.Abs(~Curve.Nodes.BinarySearch(centre)), scores.Length - 1);
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = double.IsNaN(scores[i]) ? (i < middle ? -12 : 12) : scores[i];
        }
        var last = 0;
        while (last < scores.Length - 1 && (scores[last] < Reach || last == 0))
        {
            last++;
        }
        var first = last - 1;
        while (first > 0 && scores[first] > -Reach)
        {
            first--;
        }
        Curve.Keep(first, last - first + 1);
    }

    /// <summary>
    /// Errors are measured as scores, and may grow in the tails, where the Monte Carlo error does too.
    /// </summary>
    private void MarkRoughCells(Span<bool> cells)
    {
        var count = Curve.Count;
        var scores = Curve.Column(0);
        for (var cell = 0; cell < count - 1; cell++)
        {
            cells[cell] = scores[cell + 1] - scores[cell] > 1 && scores[cell + 1] > -Reach && scores[cell] < Reach;
        }
        Span<Vec> t = stackalloc Vec[5];
        Span<Vec> z = stackalloc Vec[5];
        Span<Vec> exposure = stackalloc Vec[5];
        for (var first = 0; first < count; first += Lanes)
        {
            Interpolation.Neighbours(Curve, -1, first, t);
            Interpolation.Neighbours(Curve, 0, first, z);
            Vec rise = z[3] - z[1];
            Vec error = Min(Interpolation.LeaveOneOutError(z, t) * rise / (t[3] - t[1]), rise);
            error = Select(IsNaN(error), rise, error);
            for (var i = 0; i < spacings.Length; i++)
            {
                Interpolation.Neighbours(Curve, 1 + i, first, exposure);
                error = Max(
                    error,
                    Min(Interpolation.LeaveOneOutError(t, exposure) * Math.Sqrt(spacings[i].Failures), 10 * rise));
            }
            Interpolation.MarkBeside(error > Tolerance * Exp(z[2] * z[2] / 6), first, count, cells);
        }
    }
}
