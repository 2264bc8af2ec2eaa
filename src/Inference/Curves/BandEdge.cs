namespace Lifebound.Inference.Curves;

/// <summary>
/// One edge of a band, found at few of its points. Its distance from the estimate, on the linked scale, is interpolated
/// wherever the middle of a stretch shows it to be nearly straight.
/// </summary>
internal sealed class BandEdge(double[] estimates, Support range, Func<int, double> limitAt)
{
    /// <summary>About the points that are found.</summary>
    public const int UsualPoints = 12;

    /// <summary>A parabola then errs by a small part of this share of the distance.</summary>
    private const double MostBend = 0.05;

    /// <summary>So few points need not be evenly spaced, and each is found.</summary>
    private const int FewPoints = 8;

    private readonly double[] limits = new double[estimates.Length];

    /// <param name="inner">Points at which it is found in any case.</param>
    public double[] Through(int[] inner)
    {
        var always = limits.Length <= FewPoints ? Enumerable.Range(0, limits.Length) : [0, limits.Length - 1];
        int[] found = [.. inner.Union(always).Order()];
        Array.ForEach(found, point => limits[point] = limitAt(point));
        foreach (var (from, to) in found.Zip(found.Skip(1)))
        {
            Fill(from, to);
        }

        return limits;
    }

    private void Fill(int from, int to)
    {
        var middle = (from + to) / 2;
        if (middle == from)
        {
            return;
        }

        limits[middle] = limitAt(middle);
        double Line(int point) => double.Lerp(Distance(from), Distance(to), (double)(point - from) / (to - from));
        var bend = Distance(middle) - Line(middle);
        var isLevel = limits[from].Equals(limits[middle]) && limits[to].Equals(limits[middle]);
        if (!isLevel && !(Math.Abs(bend) < MostBend * Math.Abs(Distance(middle))))
        {
            Fill(from, middle);
            Fill(middle, to);
            return;
        }

        for (var point = from + 1; point < to; point++)
        {
            var arch = (double)(point - from) * (to - point) / ((middle - from) * (to - middle));
            limits[point] = isLevel
                ? limits[from]
                : range.Unlink(Linked(estimates[point]) + Line(point) + (bend * arch));
        }
    }

    private double Distance(int point) => Linked(limits[point]) - Linked(estimates[point]);

    private double Linked(double value) => range.Link(value).First;
}
