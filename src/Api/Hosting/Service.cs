using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Configuration.Memory;
using Wallflux.Api.Admin;
using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Api.Idempotency;
using Wallflux.Api.Keys;
using Wallflux.Api.Limits;
using Wallflux.Api.Methods;
using Wallflux.Api.OpenApi;
using Wallflux.Api.Pages.Support;
using Wallflux.Api.Reports;
using Wallflux.Api.Retrofits;
using Wallflux.Api.Simulations;
using Wallflux.Api.Telemetry;
using Wallflux.Api.Waiting;
using Wallflux.Api.Webhooks;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.EmbeddedPostgres;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;
using Wallflux.Workers.Webhooks;

namespace Wallflux.Api.Hosting;

/// <summary>The process from start to stop.</summary>
internal static class Service
{
    private static readonly Dictionary<string, string?> QuietLogs = new()
    {
        ["Logging:LogLevel:Default"] = "Warning",

        // These log exceptions that they also throw, and that are reported where they are caught.
        ["Logging:LogLevel:Microsoft.EntityFrameworkCore"] = "Critical",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        ["Logging:LogLevel:Microsoft.AspNetCore.Server.Kestrel"] = "Error",

        // These remark on a browser's stale cookies, and on keeping the cookies' keys in the database.
        ["Logging:LogLevel:Microsoft.AspNetCore.Antiforgery"] = "Critical",
        ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
    };

    public static async Task RunAsync(string[] args)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = QuietLogs });
        var settings = Settings.Read(builder.Configuration);
        ListenOnLoopbackByDefault(builder, settings);

        await using var postgres = settings.ConnectionString is null ? await StartPrivatePostgresAsync(settings) : null;
        AddServices(builder, settings, postgres?.ConnectionString ?? settings.ConnectionString!);
        await using var app = builder.Build();
        MapRoutes(app, settings);

        await Database.PrepareAsync(app.Services, settings);
        await ListenAsync(app);
        await Welcome.PrintAsync(app, settings, postgres);
        await app.WaitForShutdownAsync();
    }

    private static void ListenOnLoopbackByDefault(WebApplicationBuilder builder, Settings settings)
    {
        string[] keys = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (keys.Any(key => !string.IsNullOrEmpty(builder.Configuration[key])) || builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
            return;

        // A worker serves only the health routes, and must not take the port of an API beside it.
        builder.WebHost.UseUrls(settings.ServesApi ? "http://127.0.0.1:5080" : "http://127.0.0.1:0");
    }

    private static async Task<PrivatePostgres> StartPrivatePostgresAsync(Settings settings)
    {
        using var logs = LoggerFactory.Create(logging => logging.AddConsole(settings.Telemetry));
        return await PrivatePostgres.StartAsync(settings.DataDirectory, logs.CreateLogger("Wallflux"), CancellationToken.None);
    }

    public static void AddServices(WebApplicationBuilder builder, Settings settings, string connectionString)
    {
        builder.AddTelemetry(settings.Telemetry);
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = ImportLimits.MaxUploadBytes);
        builder.Services
            .AddSingleton(TimeProvider.System)
            .AddSingleton(MethodRegistry.Standard)
            .AddDatabase(connectionString)
            .AddEstimationQueue()
            .AddApiKeys()
            .AddTenancy(settings.Tenancy)
            .AddScoped<CampaignCreator>()
            .AddScoped<CampaignAppender>()
            .AddScoped<CampaignCatalog>()
            .AddScoped<RetrofitComparer>()
            .AddScoped<EstimationStarter>()
            .AddScoped<EstimationCatalog>()
            .AddScoped<FindingsLoader>()
            .AddScoped<ReportWriter>()
            .AddApiDocument()
            .ConfigureHttpJsonOptions(json => WallfluxJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        if (settings.ServesApi)
            builder.Services.AddPages();
        if (settings.RunsJobs)
            builder.Services.AddEstimationWorkers(settings.Workers).AddWebhookWorkers(settings.WebhookNetworks);
    }

    public static void MapRoutes(WebApplication app, Settings settings)
    {
        app.UseForwardedHeaders(settings.Tenancy.Forwarding());
        app.UseCampaignScope();
        app.UseMiddleware<ProblemMiddleware>();
        if (settings.ServesApi)
            app.UseApiDocument();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseMiddleware<LimitsMiddleware>();
        app.UseMiddleware<WaitMiddleware>();
        app.UseMiddleware<IdempotencyMiddleware>();
        app.MapHealth();
        if (!settings.ServesApi)
            return;

        app.MapPages();
        var v1 = app.MapGroup("/v1").RequireAuthorization();
        v1.MapCampaigns();
        v1.MapData();
        v1.MapEstimations();
        v1.MapReports();
        v1.MapMethods();
        v1.MapRetrofits();
        v1.MapSimulations();
        v1.MapWebhooks();
        v1.MapAccount();
        if (settings.Tenancy.AdminKey is not null)
            app.MapAdmin();
    }

    private static async Task ListenAsync(WebApplication app)
    {
        const string cure = "Choose another address, as in --urls http://127.0.0.1:5081.";
        try
        {
            await app.StartAsync();
        }
        catch (IOException taken) when (taken.InnerException is AddressInUseException)
        {
            throw new StartupException($"{taken.Message} Is Wallflux already running? {cure}");
        }
        catch (Exception exception) when (exception is IOException or SocketException or FormatException or ArgumentException or InvalidOperationException)
        {
            throw new StartupException($"It cannot listen on the address given: {exception.Message.TrimEnd('.')}. {cure}");
        }
    }
}
