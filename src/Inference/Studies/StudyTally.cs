using Lifebound.Domain.Results;

namespace Lifebound.Inference.Studies;

/// <summary>
/// What some replications of a study add up to. Its bytes are stored with a running job, so they carry a version.
/// </summary>
internal sealed class StudyTally(int rows, int samples)
{
    private const byte FormatVersion = 2;

    private readonly double[] durations = new double[samples];
    private readonly double[] failures = new double[samples];

    public RowTally[] Rows { get; } = [.. Enumerable.Range(0, rows).Select(_ => new RowTally())];

    public static StudyTally FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var format = reader.ReadByte();
        if (format > FormatVersion)
        {
            throw new InvalidDataException("This chunk of a study was written by a later version.");
        }
        var tally = new StudyTally(reader.ReadInt32(), reader.ReadInt32());
        for (var i = 0; i < tally.durations.Length; i++)
        {
            tally.durations[i] = reader.ReadDouble();
            tally.failures[i] = reader.ReadDouble();
        }
        Array.ForEach(tally.Rows, row => row.Read(reader, format));
        return tally;
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(FormatVersion);
        writer.Write(rows);
        writer.Write(samples);
        for (var i = 0; i < samples; i++)
        {
            writer.Write(durations[i]);
            writer.Write(failures[i]);
        }
        Array.ForEach(Rows, row => row.Write(writer));
        return stream.ToArray();
    }

    public void AddSamples((double Duration, double Events)[] sizes)
    {
        for (var i = 0; i < samples; i++)
        {
            durations[i] += sizes[i].Duration;
            failures[i] += sizes[i].Events;
        }
    }

    public void Merge(StudyTally other)
    {
        AddSamples([.. other.durations.Zip(other.failures)]);
        for (var row = 0; row < rows; row++)
        {
            Rows[row].Merge(other.Rows[row]);
        }
    }

    public DesignSummary[] Designs(int replications) =>
    [
        .. durations.Zip(failures, (time, count) =>
            new DesignSummary((time / replications).OrNull(), count / replications)),
    ];
}
