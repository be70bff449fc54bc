using System.Diagnostics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods;

/// <summary>A way to estimate a wall from a survey. Stateless, and safe to share between threads.</summary>
public interface IEstimationMethod
{
    MethodDescription Description { get; }

    /// <summary>
    /// A record with a parameterless constructor whose initial values are the defaults. Its properties carry
    /// DescriptionAttribute and the DataAnnotations that bound them.
    /// </summary>
    Type OptionsType { get; }

    /// <summary>Makes the checks that need no fitting, with the default options.</summary>
    /// <exception cref="UnusableDataException">The method does not suit the survey.</exception>
    void CheckSuits(Survey survey);

    /// <param name="options">An instance of <see cref="OptionsType"/>.</param>
    /// <exception cref="UnusableDataException">The survey lacks something that the method needs.</exception>
    /// <exception cref="OperationCanceledException">The context was cancelled.</exception>
    MethodOutput Estimate(Survey survey, object options, EstimationContext context);
}

internal abstract class EstimationMethod<TOptions> : IEstimationMethod
    where TOptions : class, new()
{
    public abstract MethodDescription Description { get; }

    public Type OptionsType => typeof(TOptions);

    public void CheckSuits(Survey survey) => CheckSuits(survey, new());

    public MethodOutput Estimate(Survey survey, object options, EstimationContext context)
    {
        var began = Stopwatch.GetTimestamp();
        CheckSuits(survey, (TOptions)options);
        var output = Run(survey, (TOptions)options, context);
        var result = output.Result;
        if (!IsMeaningful(result.RValue) || !IsMeaningful(result.UValue))
        {
            throw new UnusableDataException(
                "noEstimate",
                $"The {Description.Name} method found no positive, finite resistance in this record. Check the plate's direction and " +
                "that inside and outside are not swapped, then measure for longer with a larger temperature difference.");
        }

        var diagnostics = result.Diagnostics with { Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
        return output with { Result = result with { Diagnostics = diagnostics } };
    }

    /// <summary>Refuses, without fitting anything, a survey that lacks what the method needs.</summary>
    protected abstract void Check(Survey survey, TOptions options);

    protected abstract MethodOutput Run(Survey survey, TOptions options, EstimationContext context);

    private void CheckSuits(Survey survey, TOptions options)
    {
        DataNeeds.ProtocolOf(survey, Description);
        Check(survey, options);
    }

    private static bool IsMeaningful(Quantity quantity) =>
        quantity.Estimate > 0 && double.IsFinite(quantity.Estimate + quantity.Lower + quantity.Upper);
}
