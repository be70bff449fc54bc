using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json.Serialization.Metadata;
using Wallflux.Api.Json;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;

namespace Wallflux.Api.Methods;

/// <summary>A way to estimate a wall.</summary>
/// <param name="Name">What to send as an estimation's method.</param>
/// <param name="Version">Rises whenever the same data, options and seed would give another result.</param>
/// <param name="Source">The publication that defines the method.</param>
/// <param name="Needs">What must be measured.</param>
/// <param name="Rank">A campaign's summary is the result of the lowest rank that has succeeded.</param>
/// <param name="RunsByDefault">Whether an upload queues the method, given that it suits the protocol.</param>
internal sealed record MethodView(
    string Name,
    int Version,
    string Title,
    string Summary,
    string Source,
    IReadOnlyList<string> Needs,
    IReadOnlyList<ProtocolKind> Protocols,
    int Rank,
    bool RunsByDefault,
    IReadOnlyList<OptionView> Options)
{
    public static MethodView Of(IEstimationMethod method)
    {
        var about = method.Description;
        return new(
            about.Name, about.Version, about.Title, about.Summary, about.Source, about.Needs, about.Protocols, about.Rank, about.RunsByDefault,
            OptionView.AllOf(JsonTypes.InfoOf(method.OptionsType), Activator.CreateInstance(method.OptionsType)));
    }
}

/// <summary>One option of a method.</summary>
/// <param name="Type">boolean, integer, number, string, array or object.</param>
/// <param name="Default">Null where the method decides for itself.</param>
/// <param name="AllowedValues">For an array, those of its items.</param>
/// <param name="Fields">The members of an object, or of an array's objects.</param>
internal sealed record OptionView(
    string Name,
    string Type,
    string? Description,
    object? Default,
    double? Minimum,
    double? Maximum,
    IReadOnlyList<object>? AllowedValues,
    IReadOnlyList<OptionView>? Fields)
{
    public static IReadOnlyList<OptionView> AllOf(JsonTypeInfo type, object? defaults) =>
        [.. type.Fields().Select(field => Of(field, defaults is null ? null : field.Get?.Invoke(defaults)))];

    private static OptionView Of(JsonPropertyInfo field, object? initial)
    {
        var type = JsonTypes.InfoOf(field.PropertyType);
        var item = type.ElementType is { } element ? JsonTypes.InfoOf(element) : type;
        var range = field.Attributes<RangeAttribute>().FirstOrDefault();
        return new(
            field.Name,
            type.SchemaType(),
            field.Attributes<DescriptionAttribute>().FirstOrDefault()?.Description,
            initial,
            range is null ? null : Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture),
            range is null ? null : Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture),
            field.Attributes<AllowedValuesAttribute>().FirstOrDefault()?.Values.OfType<object>().ToArray() ?? (item.Type.IsEnum ? [.. JsonTypes.NamesOf(item.Type)] : null),
            item.Kind == JsonTypeInfoKind.Object ? AllOf(item, item == type ? initial : null) : null);
    }
}
