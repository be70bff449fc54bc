using FluentValidation.Results;

namespace Wallflux.Api.Errors;

/// <summary>Gathers a request's faults, so that one reply names them all.</summary>
internal sealed class FieldErrors
{
    private const int MostReported = 20;

    private readonly List<(string Field, string Message)> errors = [];

    /// <param name="fault">Completes a sentence that begins with the field's name.</param>
    public void Add(string field, string fault) => errors.Add((field, $"{field} {fault}"));

    public void Add(string parent, ValidationResult result)
    {
        foreach (var failure in result.Errors)
            Add(Path(parent, CamelCase(failure.PropertyName)), failure.ErrorMessage);
    }

    public void ThrowIfAny()
    {
        if (errors.Count == 0)
            return;
        var reported = errors.Take(MostReported).ToList();
        throw new ProblemException(422, "invalidRequest", string.Join(' ', reported.Select(error => error.Message)))
        {
            Errors = reported.GroupBy(error => error.Field, error => error.Message).ToDictionary(group => group.Key, group => group.ToArray()),
        };
    }

    public static string Path(string parent, string member) => parent.Length == 0 ? member : $"{parent}.{member}";

    public static string CamelCase(string path) => string.Join('.', path.Split('.').Select(System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName));
}
