using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Lifebound.Api.Platform;
using Lifebound.Domain.Checks;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>Marks a list whose entries count towards <see cref="Limits.Observations"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ObservationsAttribute : Attribute;

/// <summary>
/// Walks a body beside the serializer's contract for its type, before anything is built from it. The serializer alone
/// stops at the first fault, words it in terms of .NET types, and would fill the memory before a limit could apply.
/// </summary>
internal sealed class JsonFormCheck(Limits limits)
{
    /// <summary>
    /// Objects and names in lists and maps, other than observations. Each costs far more memory than its text.
    /// </summary>
    private const int MostOtherEntries = 200_000;

    /// <summary>No list of a mistaken request needs this many; it bounds the time spent on nonsense.</summary>
    private const int MostFaults = 100_000;

    private const int LongestText = 10_000;
    private const int ConditionsOfARecord = 12;

    private static readonly ConcurrentDictionary<JsonTypeInfo, Field[]> Fields = new();

    private readonly FaultList malformed = new();
    private readonly FaultList outOfRange = new();
    private readonly LoneValues loneValues = new();
    private readonly List<(string? Name, int Index)> path = [];
    private int observations;
    private int otherNumbers;
    private int otherEntries;

    private string Pointer =>
        path.Aggregate("", (at, step) => step.Name is null ? $"{at}/{step.Index}" : FaultList.Member(at, step.Name));

    /// <summary>Gives the body with a list around each lone value that stands for one.</summary>
    public static ReadOnlyMemory<byte> Run(ReadOnlyMemory<byte> body, JsonTypeInfo type, Limits limits)
    {
        var json = body.Span;
        var check = new JsonFormCheck(limits);
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = limits.Nesting });
        try
        {
            reader.Read();
            check.Value(ref reader, type);
            reader.Read();
        }
        catch (JsonException error)
        {
            check.malformed.Add(
                check.Pointer,
                JsonSyntax.Explain(json, error, reader.CurrentDepth >= limits.Nesting - 1, limits.Nesting));
        }
        catch (InvalidOperationException)
        {
            check.malformed.Add(
                check.Pointer,
                "A \\u escape stands for half of a character. Remove it, or complete the surrogate pair.");
        }

        if (check.malformed.Count > 0)
        {
            throw check.Malformed();
        }

        Refusal.IfAny(check.outOfRange.ToList());
        return check.loneValues.PutInLists(body);
    }

    private static JsonTypeInfo InfoOf(Type type) =>
        WireJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);

    private static Field[] FieldsOf(JsonTypeInfo type) =>
        Fields.GetOrAdd(type, known => [.. known.Properties.Select(property => new Field(property))]);

    private ProblemException Malformed() => Refusal.Of(StatusCodes.Status400BadRequest, malformed.ToList());

    private void Value(ref Utf8JsonReader reader, JsonTypeInfo type, bool holdsObservations = false)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.Number when type.Type == typeof(double) || type.Type == typeof(Condition):
                CheckFinite(ref reader);
                break;
            case JsonTokenType.Number when type.Type == typeof(int) || type.Type == typeof(long):
                CheckWhole(ref reader, type.Type == typeof(long));
                break;
            case JsonTokenType.String when type.Type == typeof(string) || type.Type == typeof(Condition):
                Text(ref reader);
                break;
            case JsonTokenType.True or JsonTokenType.False when type.Type == typeof(bool):
                break;
            case JsonTokenType.StartArray when type.Kind == JsonTypeInfoKind.Enumerable:
                List(ref reader, InfoOf(type.ElementType!), holdsObservations);
                break;
            case JsonTokenType.StartObject when type.Kind == JsonTypeInfoKind.Dictionary:
                Map(ref reader, InfoOf(type.ElementType!));
                break;
            case JsonTokenType.StartObject when type.Kind == JsonTypeInfoKind.Object:
                Object(ref reader, FieldsOf(type));
                break;
            case not JsonTokenType.Null when type.Kind == JsonTypeInfoKind.Enumerable:
                LoneValue(ref reader, InfoOf(type.ElementType!), holdsObservations);
                break;
            default:
                Fault(JsonSyntax.WrongType(ref reader, type));
                reader.Skip();
                break;
        }
    }

    private void List(ref Utf8JsonReader reader, JsonTypeInfo element, bool holdsObservations)
    {
        for (var i = 0; ; i++)
        {
            path.Add((null, i));
            reader.Read();
            if (reader.TokenType == JsonTokenType.EndArray)
            {
                Leave();
                return;
            }

            Value(ref reader, element);
            Leave();
            CountEntry(element, holdsObservations);
        }
    }

    private void LoneValue(ref Utf8JsonReader reader, JsonTypeInfo element, bool holdsObservations)
    {
        loneValues.Open(reader.TokenStartIndex);
        Value(ref reader, element);
        loneValues.Close(reader.BytesConsumed);
        CountEntry(element, holdsObservations);
    }

    private void CountEntry(JsonTypeInfo element, bool isObservation)
    {
        if (isObservation)
        {
            observations++;
        }
        else if (element.Type.IsPrimitive)
        {
            otherNumbers++;
        }
        else
        {
            CountOtherEntry();
        }

        if (observations > limits.Observations || otherNumbers - MostOtherEntries > limits.Observations)
        {
            throw Refusal.Of(
                StatusCodes.Status422UnprocessableEntity,
                Pointer,
                $"The request lists more than {limits.Observations} observations. Merge equal entries with count, "
                + $"or have {Limits.Setting(nameof(Limits.Observations))} raised.");
        }
    }

    private void Map(ref Utf8JsonReader reader, JsonTypeInfo element)
    {
        var seen = new HashSet<string>();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            // The first few conditions of each record come with it, since records have their own limit.
            if (element.Type != typeof(Condition) || seen.Count >= ConditionsOfARecord)
            {
                CountOtherEntry();
            }

            var name = Text(ref reader);
            path.Add((name, 0));
            if (!seen.Add(name))
            {
                Repeated(name);
            }

            reader.Read();
            Value(ref reader, element);
            Leave();
        }
    }

    private void Object(ref Utf8JsonReader reader, Field[] known)
    {
        var seen = 0UL;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var index = 0;
            while (index < known.Length && !reader.ValueTextEquals(known[index].Utf8Name))
            {
                index++;
            }

            if (index == known.Length)
            {
                var name = Text(ref reader);
                path.Add((name, 0));

                // Past the first few of a flood only the count is shown, so the search for the nearest name is spared.
                Fault(
                    malformed.Count < 1000
                        ? Spelling.Unknown(name, "a field here", known.Select(field => field.Name))
                        : "This field is unknown.");
                reader.Skip();
            }
            else
            {
                var field = known[index];
                path.Add((field.Name, 0));
                if ((seen & (1UL << index)) != 0)
                {
                    Repeated(field.Name);
                }

                seen |= 1UL << index;
                if (reader.Read() && reader.TokenType != JsonTokenType.Null)
                {
                    Value(ref reader, field.Type, field.HoldsObservations);
                }
            }

            Leave();
        }
    }

    private void CheckFinite(ref Utf8JsonReader reader)
    {
        // Only a number with an exponent or hundreds of digits can overflow, so most are not parsed twice.
        var mayOverflow = reader.ValueSpan.Length > 300 || reader.ValueSpan.ContainsAny((byte)'e', (byte)'E');
        if (mayOverflow && !(reader.TryGetDouble(out var value) && double.IsFinite(value)))
        {
            Fault($"{JsonSyntax.Literal(ref reader)} is too large: a number must lie within ±1.8e308. "
                + "Leave out a limit that is open.");
        }
    }

    private void CheckWhole(ref Utf8JsonReader reader, bool isLong)
    {
        if (isLong ? reader.TryGetInt64(out _) : reader.TryGetInt32(out _))
        {
            return;
        }

        if (reader.TryGetDouble(out var value) && double.IsFinite(value) && !double.IsInteger(value))
        {
            Fault($"Expected a whole number, but found {JsonSyntax.Literal(ref reader)}. Round it.");
        }
        else if (!(Math.Abs(value) <= (isLong ? 1L << 53 : int.MaxValue)) || !reader.TryGetDouble(out _))
        {
            var most = isLong ? long.MaxValue : int.MaxValue;
            outOfRange.Add(
                Pointer,
                $"{JsonSyntax.Literal(ref reader)} is too large. "
                + $"Give a whole number within ±{most}, in plain digits.");
            StopAtFlood();
        }
    }

    private string Text(ref Utf8JsonReader reader) =>
        reader.ValueSpan.Length <= LongestText
            ? reader.GetString()!
            : throw Refusal.Of(
                StatusCodes.Status400BadRequest,
                Pointer,
                $"A text or name is longer than {LongestText} bytes. Shorten it.");

    private void CountOtherEntry()
    {
        if (++otherEntries > Math.Max(MostOtherEntries, limits.Quantities))
        {
            throw Refusal.Of(
                StatusCodes.Status422UnprocessableEntity,
                Pointer,
                $"The request lists more than {MostOtherEntries} groups, quantities, models and names. "
                + "Merge groups, or split the request.");
        }
    }

    private void Repeated(string name) => Fault($"{Spelling.Quote(name)} is given twice. Keep one.");

    private void Fault(string detail)
    {
        malformed.Add(Pointer, detail);
        StopAtFlood();
    }

    private void StopAtFlood()
    {
        if (malformed.Count + outOfRange.Count >= MostFaults)
        {
            Domain.Fault stop = new("", $"Reading stopped after {MostFaults} faults.");
            throw Refusal.Of(StatusCodes.Status400BadRequest, [.. malformed.ToList(), .. outOfRange.ToList(), stop]);
        }
    }

    private void Leave() => path.RemoveAt(path.Count - 1);

    private sealed class Field(JsonPropertyInfo property)
    {
        public string Name => property.Name;

        public byte[] Utf8Name { get; } = Encoding.UTF8.GetBytes(property.Name);

        public JsonTypeInfo Type { get; } = InfoOf(property.PropertyType);

        public bool HoldsObservations { get; } =
            property.AttributeProvider!.IsDefined(typeof(ObservationsAttribute), inherit: false);
    }
}
