namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>A line of a text file, or a sample of a JSON document.</summary>
internal readonly record struct Place(string Kind, int Number)
{
    /// <summary>Set where rows of several files are mixed.</summary>
    public string? File { get; init; }

    public override string ToString() => File is null ? $"{Kind} {Number}" : $"{Kind} {Number} of {File}";

    /// <summary>Text from a file, shortened for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..60]}...'";

    public ImportException Error(string code, string message, string? column = null)
    {
        var extensions = new Dictionary<string, object?> { [Kind] = Number };
        if (column is not null)
            extensions["column"] = column;
        return new(code, column is null ? $"At {this}: {message}" : $"At {this}, column {Quote(column)}: {message}") { Extensions = extensions };
    }
}
