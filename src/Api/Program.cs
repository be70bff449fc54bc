using Wallflux.Api.Hosting;
using Wallflux.Infrastructure.EmbeddedPostgres;

if (CommandLine.Answer(args) is { } answer)
{
    Console.WriteLine(answer);
    return 0;
}

try
{
    CommandLine.Check(args);
    await Service.RunAsync(args);
    return 0;
}
catch (Exception exception) when (exception is StartupException or PrivatePostgresException)
{
    await Console.Error.WriteLineAsync($"Wallflux cannot start. {exception.Message}");
    return 1;
}
