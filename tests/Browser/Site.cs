using PuppeteerSharp;
using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Browser.Tests;

/// <summary>The service, and a headless Chromium to visit it with.</summary>
public sealed class Site(TestPostgres postgres) : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private ServiceProcess? service;
    private string database = "";
    private IBrowser? browser;

    internal ApiClient Api { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (Names.SelectMany(_ => folders, (name, folder) => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is not { } chromium)
            return;
        service = ServiceProcess.On(database = await postgres.CreateDatabaseAsync(), "--Wallflux:Role=api");

        // Chromium's sandbox refuses to start as root.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--no-proxy-server", .. sandbox],
            Timeout = (int)Eventually.Patience.TotalMilliseconds,
        });
        Api = await service.ConnectAsync();
    }

    /// <summary>Estimations wait until there is one, so that a test can see their progress however quick they are.</summary>
    internal ServiceProcess StartWorker() => ServiceProcess.On(database, "--Wallflux:Role=worker");

    /// <summary>A tab with no cookies.</summary>
    internal async Task<Tab> OpenAsync()
    {
        Assert.SkipWhen(browser is null, $"None of {string.Join(", ", Names)} is on PATH. Install Chromium to run the browser tests.");
        return new(await (await browser.CreateBrowserContextAsync()).NewPageAsync(), Api.Address);
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        if (service is not null)
            await service.DisposeAsync();
    }
}
