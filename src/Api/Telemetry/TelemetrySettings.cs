using Wallflux.Api.Hosting;

namespace Wallflux.Api.Telemetry;

/// <param name="Exports">Whether a collector is configured.</param>
internal sealed record TelemetrySettings(bool JsonLogs, bool Exports)
{
    /// <param name="text">Gives a setting by its key, or null where it is unset.</param>
    public static TelemetrySettings Read(Func<string, string?> text)
    {
        if (text("OTEL_EXPORTER_OTLP_PROTOCOL") is not (null or "grpc" or "http/protobuf") and var protocol)
            throw new StartupException($"OTEL_EXPORTER_OTLP_PROTOCOL is \"{protocol}\". Set it to grpc or http/protobuf.");
        return new(IsJson(text("Wallflux:Logs:Format")), IsCollector(text("OTEL_EXPORTER_OTLP_ENDPOINT")));
    }

    private static bool IsJson(string? format) => format?.ToLowerInvariant() switch
    {
        null or "text" => false,
        "json" => true,
        _ => throw new StartupException($"Wallflux__Logs__Format is \"{format}\". Set it to text or json."),
    };

    // The address is not quoted back, since it may hold a password.
    private static bool IsCollector(string? endpoint) =>
        endpoint is not null && (Uri.TryCreate(endpoint, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? true
            : throw new StartupException("OTEL_EXPORTER_OTLP_ENDPOINT is not an http or https address. Write it as http://collector:4317, or unset it to export nothing."));
}
