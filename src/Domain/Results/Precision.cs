namespace Wallflux.Domain.Results;

/// <summary>How closely a record fixes U, and how closely a longer one could. Half-widths are of the full 95 % interval, over the estimate.</summary>
/// <param name="Hours">Logged; in a heated test, since the heating began.</param>
/// <param name="HalfWidth">Now, as a share of the estimate.</param>
/// <param name="Limit">The half-width that would remain from the sensors and the model, however long the test.</param>
public sealed record Precision(double Hours, double HalfWidth, double Limit)
{
    // The unknown heat in the wall at the start is a fixed amount, so its share of the heat passed falls as one over the time.
    private const double NarrowingPower = 1;

    /// <summary>The whole duration at which the half-width should reach a value; null where it never will.</summary>
    public double? HoursToReach(double halfWidth) => halfWidth > Limit
        ? Hours * Math.Pow(Math.Max(HalfWidth * HalfWidth - Limit * Limit, 0) / (halfWidth * halfWidth - Limit * Limit), 0.5 / NarrowingPower)
        : null;
}
