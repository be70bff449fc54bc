using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Wallflux.Api.Errors;
using Wallflux.Api.Json;
using Wallflux.Domain.Methods;

namespace Wallflux.Api.Methods;

internal static class MethodOptions
{
    private const string Path = "options";

    /// <summary>An instance of the method's options type that meets all its annotations.</summary>
    public static object Bind(IEstimationMethod method, JsonElement? json)
    {
        var options = StrictJson.Bind(json ?? JsonElement.Parse("{}"), method.OptionsType, Path);
        var errors = new FieldErrors();
        foreach (var (field, fault) in Faults(options, Path))
            errors.Add(field, fault);
        errors.ThrowIfAny();
        return options;
    }

    // DataAnnotations alone neither descend into members nor know their JSON names.
    private static IEnumerable<(string Field, string Fault)> Faults(object? value, string path) => value switch
    {
        null or string => [],
        IDictionary members => members.Keys.Cast<object>().SelectMany(key => Faults(members[key], $"{path}.{key}")),
        IEnumerable items => items.Cast<object?>().SelectMany((item, i) => Faults(item, $"{path}[{i}]")),
        _ => JsonTypes.InfoOf(value.GetType()).Fields().SelectMany(field => FieldFaults(value, field, path)).ToList() is { Count: > 0 } faults
            ? faults
            : JointFaults(value, path),
    };

    private static IEnumerable<(string Field, string Fault)> FieldFaults(object owner, JsonPropertyInfo field, string path)
    {
        var (value, name) = (field.Get?.Invoke(owner), $"{path}.{field.Name}");
        var context = new ValidationContext(owner) { DisplayName = field.Name };
        foreach (var rule in field.Attributes<ValidationAttribute>())
        {
            if (rule.GetValidationResult(value, context) is { } broken)
                yield return (name, Fault(rule, broken));
        }

        foreach (var fault in Faults(value, name))
            yield return fault;
    }

    private static string Fault(ValidationAttribute rule, ValidationResult broken) => rule switch
    {
        RangeAttribute { MinimumIsExclusive: false, MaximumIsExclusive: false } range => $"must lie from {range.Minimum} to {range.Maximum}.",
        AllowedValuesAttribute allowed => $"must be one of {string.Join(", ", allowed.Values.OfType<object>())}.",
        _ => $"is not valid. {broken.ErrorMessage}",
    };

    private static IEnumerable<(string Field, string Fault)> JointFaults(object value, string path) =>
        (value as IValidatableObject)?.Validate(new(value)).Select(broken => (
            broken.MemberNames.FirstOrDefault() is { } member ? $"{path}.{FieldErrors.CamelCase(member)}" : path,
            $"is not valid. {broken.ErrorMessage}")) ?? [];
}
