using System.Text.Json;
using FluentValidation;
using Wallflux.Api.Campaigns;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Estimations;

/// <summary>Which samples to fit, and with what seed.</summary>
internal record RunRequest
{
    /// <summary>The largest whole number that every JSON reader holds exactly.</summary>
    public const long LargestSeed = (1L << 53) - 1;

    /// <summary>The first stamp to fit, as RFC 3339. Without an offset it is read like the file's own times.</summary>
    public string? From { get; init; }

    /// <summary>The last stamp to fit, included.</summary>
    public string? To { get; init; }

    /// <summary>From 0 to 2^53 - 1. The same data, options and seed give the same draws. Unset: a random one, which is recorded.</summary>
    public long? Seed { get; init; }
}

/// <summary>Asks for one run of one method.</summary>
internal sealed record EstimationRequest : RunRequest
{
    /// <summary>A name from GET /v1/methods.</summary>
    public string Method { get; init; } = "";

    /// <summary>The method's own options, as GET /v1/methods lists them.</summary>
    public JsonElement? Options { get; init; }
}

internal sealed class EstimationRequestValidator : AbstractValidator<EstimationRequest>
{
    public EstimationRequestValidator(IReadOnlyList<string> methods)
    {
        RuleFor(request => request.Method).Must(methods.Contains).WithMessage($"must be one of: {string.Join(", ", methods)}.");
        Include(new RunRequestValidator());
    }
}

internal sealed class RunRequestValidator : AbstractValidator<RunRequest>
{
    public RunRequestValidator()
    {
        RuleFor(request => request.From).Must(RequestTime.IsValid).WithMessage(CampaignSpecValidator.TimeFault);
        RuleFor(request => request.To).Must(RequestTime.IsValid).WithMessage(CampaignSpecValidator.TimeFault);
        RuleFor(request => request.Seed).InclusiveBetween(0, RunRequest.LargestSeed).WithMessage($"must lie from 0 to {RunRequest.LargestSeed}.");
    }
}
