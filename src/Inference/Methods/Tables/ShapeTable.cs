using System.Runtime.CompilerServices;

namespace Lifebound.Inference.Methods.Tables;

/// <summary>
/// The distribution of t = ln λ as a rising, piecewise cubic function of a normal score, so that a draw costs the same
/// for any sample. Scores beyond the first or last piece take that end: the no-root rule.
/// </summary>
internal sealed class ShapeTable
{
    private const double Reach = 6.5;
    private const int GuideCells = 1024;

    private readonly List<Piece> pieces = [];
    private readonly int[] guide = new int[GuideCells];

    /// <summary>The scores at which the pieces begin and end.</summary>
    public double LeastScore { get; private set; }

    public double GreatestScore { get; private set; }

    /// <summary>Starts a table over a curve's nodes, with the piece that holds scores below its first.</summary>
    public void Begin(Curve curve, double leastScore)
    {
        pieces.Clear();
        LeastScore = leastScore;
        GreatestScore = leastScore;
        pieces.Add(new(0, leastScore, 0, default, curve.Nodes[0], 0, 0));
    }

    /// <summary>
    /// Adds a piece within one of the curve's cells. The cubic gives the position in that cell, from 0 to 1.
    /// </summary>
    public void Add(Curve curve, int cell, double toScore, in Cubic position)
    {
        if (toScore > GreatestScore + 1e-12)
        {
            var nodes = curve.Nodes;
            pieces.Add(
                new(
                    GreatestScore,
                    toScore,
                    1 / (toScore - GreatestScore),
                    position,
                    nodes[cell],
                    nodes[cell + 1] - nodes[cell],
                    cell));
            GreatestScore = toScore;
        }
    }

    public void End(Curve curve)
    {
        pieces.Add(
            new(0, double.PositiveInfinity, 0, new(1, 0, 0, 0), curve.Nodes[^1], 0, Math.Max(curve.Count - 2, 0)));
        var all = pieces.AsSpan();
        for (int piece = 0, filled = 0; filled < GuideCells; piece++)
        {
            var upTo = (int)
                Math.Clamp((all[piece].ToScore + Reach) * (GuideCells / (2 * Reach)) + 1, filled, GuideCells);
            guide.AsSpan(filled..upTo).Fill(piece);
            filled = upTo;
        }
    }

    /// <summary>Turns scores into t in place, and gives each one's cell of the curve and its position there.</summary>
    public void Draw(Span<double> scores, Span<int> cells, Span<double> positions)
    {
        ReadOnlySpan<Piece> all = pieces.AsSpan();
        ReadOnlySpan<int> starts = guide;

        // Finding the pieces and evaluating them are separate loops, since each is short enough to overlap well.
        for (var i = 0; i < scores.Length; i++)
        {
            var score = scores[i];
            var index = starts[
                double.ConvertToIntegerNative<int>(
                    double.MultiplyAddEstimate(score, GuideCells / (2 * Reach), GuideCells / 2)) & (GuideCells - 1)
            ];
            index += score > all[index].ToScore ? 1 : 0;
            while (score > all[index].ToScore)
            {
                index++;
            }
            cells[i] = index;
        }
        for (var i = 0; i < scores.Length; i++)
        {
            var (score, index) = (scores[i], cells[i]);
            ref readonly var piece = ref all[index];
            var position = piece.Position.At((score - piece.FromScore) * piece.InverseWidth);
            scores[i] = piece.At(position);
            cells[i] = piece.Cell;
            positions[i] = position;
        }
    }

    private readonly record struct Piece(
        double FromScore,
        double ToScore,
        double InverseWidth,
        Cubic Position,
        double Node,
        double CellWidth,
        int Cell)
    {
        [MethodImpl(Inline)]
        public double At(double position) => double.MultiplyAddEstimate(position, CellWidth, Node);
    }
}
