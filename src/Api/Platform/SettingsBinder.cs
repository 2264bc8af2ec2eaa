using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;

namespace Lifebound.Api.Platform;

/// <summary>
/// Fills in settings from configuration. The framework's binder stops at the first fault, takes a number for any enum,
/// and may quote a misplaced key.
/// </summary>
internal static class SettingsBinder
{
    /// <summary>Gives a message for each setting that it cannot assign.</summary>
    public static IEnumerable<string> Bind(object target, IConfigurationSection section)
    {
        var properties = target.GetType().GetProperties()
            .Where(property => property.Name != nameof(Settings.Postgres))
            .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);
        var known = string.Join(", ", properties.Keys.Order());
        return section.GetChildren().SelectMany(setting => properties.TryGetValue(setting.Key, out var property)
            ? Bind(target, property, setting)
            : [$"{NameOf(setting)} is not a setting. {NameOf(section)} has {known}."]);
    }

    private static IEnumerable<string> Bind(object target, PropertyInfo property, IConfigurationSection setting)
    {
        var name = NameOf(setting);
        if (property.CanWrite)
        {
            return TryAssign(target, property, setting.Value?.Trim() ?? "")
                ? []
                : [$"{name} is \"{setting.Value}\", but must be {RuleOf(property)}."];
        }

        if (!string.IsNullOrEmpty(setting.Value))
        {
            return [$"{name} needs a name after it, as in {name}__<name>."];
        }

        var group = property.GetValue(target)!;
        return group is Dictionary<string, string> keys ? BindKeys(keys, setting) : Bind(group, setting);
    }

    private static bool TryAssign(object target, PropertyInfo property, string text)
    {
        var type = property.PropertyType;
        var converter = TypeDescriptor.GetConverter(type);
        var isReadable = type.IsEnum
            ? Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase)
            : converter.IsValid(text);
        if (!isReadable)
        {
            return false;
        }

        var value = converter.ConvertFromInvariantString(text);
        if (!property.GetCustomAttributes<ValidationAttribute>().All(rule => rule.IsValid(value)))
        {
            return false;
        }

        property.SetValue(target, value);
        return true;
    }

    private static string RuleOf(PropertyInfo property)
    {
        var type = property.PropertyType;
        if (type.IsEnum)
        {
            return $"one of {string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()}";
        }

        if (property.GetCustomAttribute<RangeAttribute>() is { } range)
        {
            return $"a {(type == typeof(int) ? "whole " : "")}number from {range.Minimum} to {range.Maximum}";
        }

        return type == typeof(bool) ? "true or false" : "given a value";
    }

    private static IEnumerable<string> BindKeys(Dictionary<string, string> keys, IConfigurationSection section)
    {
        foreach (var setting in section.GetChildren())
        {
            var key = setting.Value?.Trim() ?? "";
            if (key.Length == 0 || key.AsSpan().ContainsAnyExceptInRange('!', '~'))
            {
                yield return $"{NameOf(setting)} must be a key of printable ASCII characters without spaces, "
                    + "such as `openssl rand -hex 32` gives.";
            }
            else if (keys.ContainsValue(key))
            {
                yield return $"{NameOf(setting)} is the same as another key. Each name needs its own.";
            }

            keys[setting.Key.ToLowerInvariant()] = key;
        }
    }

    private static string NameOf(IConfigurationSection setting) =>
        setting.Path.Replace(":", "__", StringComparison.Ordinal);
}
