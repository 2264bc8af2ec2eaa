using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Lifebound.Domain.Quantities;
using Lifebound.Domain.Samples;

namespace Lifebound.Api.Wire;

/// <summary>
/// How requests and results are spelt in JSON. A record's positional members are always written, null included;
/// its other members are extras, left out when null. A number that is not finite counts as null.
/// </summary>
internal static class WireJson
{
    public static JsonSerializerOptions Options { get; } = Create();

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    /// <summary>Reads JSON that the service wrote or has already accepted, such as a stored result.</summary>
    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static IResult Ok<T>(T value) => TypedResults.Json(value, Options);

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            // People read the warnings, and this is never served as HTML.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            TypeInfoResolver =
                new DefaultJsonTypeInfoResolver { Modifiers = { QuantityBody.AddShared, LeaveOutAbsentExtras } },
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
                new FiniteOrNull(),
                new Whole32(),
                new Whole64(),
                new QuantityConverter(),
                new ConditionConverter(),
            },
        };
        options.MakeReadOnly();
        return options;
    }

    private static void LeaveOutAbsentExtras(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.AssociatedParameter is null))
        {
            property.ShouldSerialize = (_, value) =>
                value is double number ? double.IsFinite(number) : value is not null;
        }
    }

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    // R and Python write whole numbers as 1e+05 or 2000.0.
    private sealed class Whole32 : JsonConverter<int>
    {
        public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TryGetInt32(out var value) ? value : (int)reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value);
    }

    private sealed class Whole64 : JsonConverter<long>
    {
        public override long Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TryGetInt64(out var value) ? value : (long)reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, long value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value);
    }

    /// <summary>A condition is a bare number or text.</summary>
    private sealed class ConditionConverter : JsonConverter<Condition>
    {
        public override Condition Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number ? new(reader.GetDouble()) : new Condition(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Condition value, JsonSerializerOptions options)
        {
            if (value.Number is { } number)
            {
                writer.WriteNumberValue(number);
            }
            else
            {
                writer.WriteStringValue(value.Text);
            }
        }
    }

    /// <summary>A result spells a quantity as a request does.</summary>
    private sealed class QuantityConverter : JsonConverter<Quantity>
    {
        public override Quantity Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<QuantityBody>(ref reader, options)!.ToDomain("", new Mapping());

        public override void Write(Utf8JsonWriter writer, Quantity value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, QuantityBody.From(value), options);
    }
}
