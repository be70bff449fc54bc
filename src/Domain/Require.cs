using System.Runtime.CompilerServices;

namespace Wallflux.Domain;

/// <summary>Argument checks that also reject NaN and infinity.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        double.IsFinite(value) && value > 0 ? value : throw new ArgumentOutOfRangeException(name, value, "Must be a positive number.");

    public static double? Positive(double? value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value is { } number ? Positive(number, name) : null;

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        double.IsFinite(value) && value >= 0 ? value : throw new ArgumentOutOfRangeException(name, value, "Must be zero or more.");

    public static double? NotNegative(double? value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value is { } number ? NotNegative(number, name) : null;
}
