using Npgsql;
using Wallflux.Api.Admin;
using Wallflux.Api.Telemetry;
using Wallflux.Api.Webhooks;
using Wallflux.Infrastructure.EmbeddedPostgres;
using Wallflux.Workers;

namespace Wallflux.Api.Hosting;

internal enum ProcessRole
{
    All,
    Api,
    Worker,
}

/// <summary>The process's settings, checked before anything is started.</summary>
/// <param name="ConnectionString">Null asks for the private cluster.</param>
internal sealed record Settings(string? ConnectionString, string DataDirectory, ProcessRole Role, string? BootstrapKey, TenancySettings Tenancy, WorkerSettings Workers)
{
    private const int LeastKeyLength = 32, MostCores = 256;

    /// <summary>The networks beside the public internet that webhooks may reach.</summary>
    public IReadOnlyList<System.Net.IPNetwork> WebhookNetworks { get; init; } = [];

    public required TelemetrySettings Telemetry { get; init; }

    public bool ServesApi => Role != ProcessRole.Worker;

    public bool RunsJobs => Role != ProcessRole.Api;

    public static Settings Read(IConfiguration configuration)
    {
        // Compose files pass an unset variable as an empty one.
        string? Text(string key) => string.IsNullOrWhiteSpace(configuration[key]) ? null : configuration[key]!.Trim();
        return new(
            CheckConnectionString(Text("ConnectionStrings:Wallflux")),
            Path.GetFullPath(Text("Wallflux:DataDirectory") ?? PrivatePostgres.DefaultDataDirectory),
            ReadRole(Text("Wallflux:Role")),
            CheckKey(Text("Wallflux:Auth:BootstrapKey"), "BootstrapKey", "have one generated"),
            TenancySettings.Read(Text),
            ReadWorkers(Text))
        { WebhookNetworks = WebhookSettings.AllowedNetworks(Text), Telemetry = TelemetrySettings.Read(Text) };
    }

    private static string? CheckConnectionString(string? text)
    {
        try
        {
            if (text is null || !string.IsNullOrEmpty(new NpgsqlConnectionStringBuilder(text).Host))
                return text;
        }
        catch (ArgumentException)
        {
            // The parser's message can quote the password.
        }

        throw new StartupException(
            "ConnectionStrings__Wallflux is not a PostgreSQL connection string. Write it as " +
            "\"Host=localhost;Port=5432;Database=wallflux;Username=wallflux;Password=...\", or unset it to use a private database.");
    }

    private static ProcessRole ReadRole(string? text) => text?.ToLowerInvariant() switch
    {
        null or "all" => ProcessRole.All,
        "api" => ProcessRole.Api,
        "worker" => ProcessRole.Worker,
        _ => throw new StartupException($"Wallflux__Role is \"{text}\". Set it to all, api or worker."),
    };

    public static string? CheckKey(string? key, string setting, string whenUnset) => key is null || (key.Length >= LeastKeyLength && !key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        ? key
        : throw new StartupException(
            $"Wallflux__Auth__{setting} must be {LeastKeyLength} or more ASCII characters without spaces. " +
            $"Make one with \"openssl rand -hex 24\", or unset it to {whenUnset}.");

    public static long ReadNumber(Func<string, string?> read, string key, long unset, long least, long most) =>
        read(key) is not { } text ? unset
        : long.TryParse(text, out var number) && number >= least && number <= most ? number
        : throw new StartupException(
            $"{key.Replace(":", "__", StringComparison.Ordinal)} is \"{text}\". Set it to a whole number from {least} to {most}, or unset it for {unset}.");

    private static WorkerSettings ReadWorkers(Func<string, string?> read)
    {
        int Number(string name, int unset, int least, int most) => (int)ReadNumber(read, $"Wallflux:Workers:{name}", unset, least, most);
        return new(
            Number("Cores", Environment.ProcessorCount, 1, MostCores),
            TimeSpan.FromSeconds(Number("TakeoverSeconds", 30, 2, 3600)),
            TimeSpan.FromSeconds(Number("TimeLimitSeconds", 1800, 1, 86_400)));
    }
}
