namespace Wallflux.Infrastructure.Importing;

/// <summary>A file cannot be read safely. The message names the line, column or field, and the cure.</summary>
public sealed class ImportException(string code, string message) : Exception(message)
{
    /// <summary>A stable camelCase identifier.</summary>
    public string Code { get; } = code;

    /// <summary>Whether a size limit was the cause.</summary>
    public bool TooLarge { get; init; }

    /// <summary>Further members for the problem details, such as the line or the columns found.</summary>
    public IReadOnlyDictionary<string, object?> Extensions { get; init; } = new Dictionary<string, object?>();
}
