using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Wallflux.Workers.Telemetry;

namespace Wallflux.Api.Telemetry;

internal static class TelemetrySetup
{
    private static readonly Func<ILogger, object, IDisposable?> CampaignScope = LoggerMessage.DefineScope<object>("Campaign {CampaignId}");

    public static ILoggingBuilder AddConsole(this ILoggingBuilder logging, TelemetrySettings settings) => settings.JsonLogs
        ? logging.AddJsonConsole(console => (console.IncludeScopes, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "O"))
        : logging.AddSimpleConsole(console => console.SingleLine = true);

    public static void AddTelemetry(this WebApplicationBuilder builder, TelemetrySettings settings)
    {
        builder.Logging.AddConsole(settings);

        // A line for every job suits a log store, but would bury what a person at a terminal needs.
        if ((settings.JsonLogs || settings.Exports) && builder.Configuration["Logging:LogLevel:Wallflux"] is null)
            builder.Logging.AddFilter("Wallflux", LogLevel.Information);
        builder.Services.AddSingleton<EstimationTelemetry>().AddHostedService<QueueGauges>();
        if (!settings.Exports)
            return;

        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService("wallflux", serviceVersion: typeof(TelemetrySetup).Assembly.GetName().Version?.ToString(3))
                .AddEnvironmentVariableDetector())
            .WithTracing(traces => traces
                .AddSource(EstimationTelemetry.Name)
                .AddAspNetCoreInstrumentation(requests => requests.Filter = context => !context.Request.Path.StartsWithSegments("/health")))
            .WithMetrics(metrics => metrics.AddMeter(EstimationTelemetry.Name, "System.Runtime").AddAspNetCoreInstrumentation())
            .WithLogging(configureBuilder: null, logs => (logs.IncludeScopes, logs.IncludeFormattedMessage) = (true, true))
            .UseOtlpExporter();
    }

    /// <summary>Marks a request's span and log lines with the campaign that its path names.</summary>
    public static void UseCampaignScope(this WebApplication app) => app.Use(async (context, next) =>
    {
        var id = context.Request.Path.StartsWithSegments("/v1/campaigns") ? context.GetRouteValue("id") : null;
        using var scope = id is null ? null : CampaignScope(app.Logger, id);
        Activity.Current?.SetTag("wallflux.campaign.id", id).SetTag("wallflux.estimation.id", context.GetRouteValue("eid"));
        await next(context);
    });
}
