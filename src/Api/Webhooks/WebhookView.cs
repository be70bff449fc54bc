using System.Text.Json;
using Wallflux.Api.Errors;
using Wallflux.Api.Json;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Api.Webhooks;

/// <summary>Asks to hear of finished estimations.</summary>
internal sealed record WebhookRequest
{
    private const int LongestUrl = 2000;

    /// <summary>The public http or https address to post events to.</summary>
    public string Url { get; init; } = "";

    /// <summary>Any of estimation.succeeded, estimation.failed and estimation.cancelled. Unset: these three.</summary>
    public IReadOnlyList<string> Events { get; init; } = WebhookEvents.All;

    public void Check()
    {
        var errors = new FieldErrors();
        if (Url.Length > LongestUrl || !Uri.TryCreate(Url, UriKind.Absolute, out var url) || url is not { Scheme: "http" or "https", UserInfo: "" })
            errors.Add("url", $"must be a whole http or https address of at most {LongestUrl} characters, without a user name or password.");
        if (Events.Count == 0 || Events.Except(WebhookEvents.All).Any())
            errors.Add("events", $"must name one or more of: {string.Join(", ", WebhookEvents.All)}.");
        errors.ThrowIfAny();
    }
}

/// <summary>An address that is told of finished estimations.</summary>
/// <param name="Secret">Verifies the events' signatures. It is shown once, when the webhook is made.</param>
internal sealed record WebhookView(Guid Id, string Url, IReadOnlyList<string> Events, DateTimeOffset CreatedAt, string? Secret);

/// <summary>Webhooks, oldest first.</summary>
internal sealed record WebhookList(IReadOnlyList<WebhookView> Items);

/// <summary>One event, and what became of it.</summary>
/// <param name="Id">Sent as the webhook-id header, the same at every attempt.</param>
/// <param name="NextAttemptAt">Null unless it is pending.</param>
/// <param name="Payload">The body that is sent.</param>
internal sealed record DeliveryView(
    Guid Id,
    DeliveryState State,
    DateTimeOffset CreatedAt,
    DateTimeOffset? NextAttemptAt,
    StoredJson<IReadOnlyList<DeliveryAttempt>> Attempts,
    StoredJson<Dictionary<string, JsonElement>> Payload);

/// <summary>Deliveries, newest first.</summary>
/// <param name="NextCursor">Send it as cursor for the next page; null on the last.</param>
internal sealed record DeliveryPage(IReadOnlyList<DeliveryView> Items, string? NextCursor);
