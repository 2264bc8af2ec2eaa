using Lifebound.Inference.Data;
using Lifebound.Inference.Families;
using MathNet.Numerics.LinearAlgebra;

namespace Lifebound.Inference.Lives;

/// <summary>
/// Least squares of y on the terms, with no regard for censoring. It only places the search for the true fit.
/// </summary>
internal sealed class RoughFit
{
    private const int MostRows = 1000;

    /// <summary>A suspension says less than a failure of where lives end.</summary>
    private const double SuspensionWeight = 0.02;

    public RoughFit(Component component, LifeData data)
    {
        var family = component.Family;
        var rows = new List<(double Y, double Weight, int Cell)>();
        var stride = (data.RowCount / MostRows) + 1;
        var failureStride = (data.Failures.Count / MostRows) + 1;
        for (var i = 0; i < data.RowCount; i += i < data.Failures.Count ? failureStride : stride)
        {
            var row = data.Row(i);
            var y = family.Axis.Forward(row.Middle > family.Support.Lower ? row.Middle : row.LastSeen).First;
            var isOwnFailure = !row.IsSuspended && (component.Mode ?? row.Label.Mode) == row.Label.Mode;
            if (family.AxisSupport.Contains(y) && component.Takes?.Invoke(row.Label.Cell) != false)
            {
                rows.Add(
                    (
                        y - (component.Covariates?[row.Label.Cell][^1] ?? 0),
                        isOwnFailure ? 1 : SuspensionWeight,
                        row.Label.Cell));
            }
        }

        if (rows.Count == 0)
        {
            rows.Add((family.Axis.Forward(family.Support.Unlink(0)).First, 1, 0));
        }

        Slopes = component.SlopeCount == 0 ? [] : Regress(component, rows);
        var residuals = rows.ConvertAll(row => row.Y - Line(component, row.Cell));
        var total = rows.Sum(row => row.Weight);
        Location = component.KnownLocation ?? (residuals.Zip(rows, (y, row) => y * row.Weight).Sum() / total);
        var deviation = residuals.Zip(rows, (y, row) => Math.Abs(y - Location) * row.Weight).Sum() / total;
        var spread = Math.Max(1.25 * deviation, residuals.Max(y => Math.Abs(y - Location)) / 8);
        var isPoint = !(spread > 1e-12 * Math.Abs(Location));
        Spread =
            !isPoint ? spread
            : family.Axis == Axis.Identity && Location != 0 ? Math.Abs(Location)
            : 1;
        Span = new(residuals.Min(), residuals.Max(), Location, Spread);
    }

    public double Location { get; }

    public double Spread { get; }

    public double[] Slopes { get; }

    /// <summary>Of the residuals from the slopes.</summary>
    public DataSpan Span { get; }

    private static double[] Regress(Component component, List<(double Y, double Weight, int Cell)> rows)
    {
        var size = component.SlopeCount + 1;
        var known = component.KnownLocation;
        var origin = known ?? rows[0].Y;
        var products = Matrix<double>.Build.DenseDiagonal(size, 1e-6);
        var moments = Vector<double>.Build.Dense(size);
        var x = new double[size];
        foreach (var (y, weight, cell) in rows)
        {
            component.Covariates![cell].CopyTo(x);
            x[^1] = known is null ? 1 : 0;
            for (var i = 0; i < size; i++)
            {
                moments[i] += weight * x[i] * (y - origin);
                for (var j = 0; j < size; j++)
                {
                    products.At(i, j, products.At(i, j) + (weight * x[i] * x[j]));
                }
            }
        }

        return products.Solve(moments).ToArray()[..^1];
    }

    private double Line(Component component, int cell)
    {
        var sum = 0.0;
        for (var j = 0; j < Slopes.Length; j++)
        {
            sum += Slopes[j] * component.Covariates![cell][j];
        }

        return sum;
    }
}
