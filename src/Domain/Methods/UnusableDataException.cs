namespace Wallflux.Domain.Methods;

/// <summary>The survey cannot support the method. The message says what to measure.</summary>
public sealed class UnusableDataException(string code, string message) : Exception(message)
{
    /// <summary>A stable camelCase identifier.</summary>
    public string Code { get; } = code;
}
