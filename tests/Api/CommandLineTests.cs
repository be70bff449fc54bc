using Wallflux.Api.Hosting;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("--help", 0, "Usage: wallflux")]
    [InlineData("--version", 0, @"^wallflux \d+\.\d+\.\d+")]
    [InlineData("export.csv", 1, "\"export.csv\" is not an option.*--help")]
    public async Task The_executable_answers_and_starts_nothing(string argument, int status, string pattern)
    {
        var data = Path.Combine(Path.GetTempPath(), $"wallflux-unused-{Guid.NewGuid():N}");
        await using var process = new ServiceProcess($"--Wallflux:DataDirectory={data}", argument);

        Assert.Equal(status, await process.ExitCodeAsync());
        Assert.Matches(pattern, process.Output.Trim());
        Assert.False(Directory.Exists(data));
    }

    [Theory]
    [InlineData("--urls http://127.0.0.1:0 serve", "\"serve\" is not an option")]
    [InlineData("--port=80", "\"--port\" is not an option")]
    [InlineData("-x", "\"-x\" is not an option")]
    [InlineData("--urls", "--urls needs a value")]
    [InlineData("--urls --Wallflux:Role=api", "--urls needs a value")]
    [InlineData("--Wallflux__Role=api", "as --Wallflux:Role.")]
    public void An_argument_that_would_be_ignored_is_named(string line, string inMessage) =>
        Assert.Contains(inMessage, Assert.Throws<StartupException>(() => CommandLine.Check(line.Split(' '))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("--urls http://127.0.0.1:0 --Wallflux:Role api")]
    [InlineData("--URLS=http://127.0.0.1:0 --ConnectionStrings:Wallflux=Host=db;Database=a__b")]
    [InlineData("Wallflux:Role=api /environment Development --OTEL_SERVICE_NAME=walls")]
    public void Settings_pass_in_each_form_that_the_host_reads(string line)
    {
        Assert.Null(CommandLine.Answer(line.Split(' ')));
        Assert.Null(Record.Exception(() => CommandLine.Check(line.Split(' '))));
    }
}
