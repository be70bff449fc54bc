using Wallflux.Api.Hosting;
using Wallflux.Infrastructure.EmbeddedPostgres;

try
{
    await Service.RunAsync(args);
    return 0;
}
catch (Exception exception) when (exception is StartupException or PrivatePostgresException)
{
    await Console.Error.WriteLineAsync($"Wallflux cannot start. {exception.Message}");
    return 1;
}
