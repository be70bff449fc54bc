using System.Collections.Concurrent;
using PuppeteerSharp;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Browser.Tests;

/// <summary>One user's tab. It gathers console errors, which include breaches of the content security policy.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private const int Desktop = 1200, Phone = 375;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("wallflux-browser-");
    private readonly Uri address;

    public Tab(IPage page, Uri address)
    {
        (Page, this.address) = (page, address);
        page.DefaultTimeout = page.DefaultNavigationTimeout = (int)Eventually.Patience.TotalMilliseconds;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Console += (_, logged) =>
        {
            if (logged.Message.Type == ConsoleType.Error)
                Errors.Enqueue(logged.Message.Text);
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = new();

    /// <summary>The API's path for the campaign on show.</summary>
    public string Campaign => $"/v1{new Uri(Page.Url).AbsolutePath}";

    public Task<IResponse> GoAsync(string path) => Page.GoToAsync(new Uri(address, path).AbsoluteUri);

    public async Task SignInAsync(string path)
    {
        await GoAsync(path);
        await Page.TypeAsync("#key", ServiceProcess.Key);
        await FollowAsync("#sign-in");
    }

    public Task FollowAsync(string selector) => Task.WhenAll(Page.WaitForNavigationAsync(), Page.ClickAsync(selector));

    public async Task ChooseFileAsync(string name, string text)
    {
        var path = Path.Combine(scratch.FullName, name);
        await File.WriteAllTextAsync(path, text);
        await (await Page.QuerySelectorAsync("#files")).UploadFileAsync(path);
        await PreviewedAsync();
    }

    /// <summary>Sets a control that makes the page read the files again.</summary>
    public async Task AnswerAsync(string selector, string value)
    {
        await Page.WaitForSelectorAsync(selector, new() { Visible = true });
        await FillAsync(selector, value);
        await PreviewedAsync();
    }

    public Task FillAsync(string selector, string value) => Page.EvaluateFunctionAsync(
        "(selector, value) => Object.assign(document.querySelector(selector), { value }).dispatchEvent(new Event('change', { bubbles: true }))", selector, value);

    public async Task<string> ReadAsync(string selector, string property = "innerText") =>
        await (await Page.WaitForSelectorAsync(selector)).EvaluateFunctionAsync<string>("(element, property) => element[property]", property);

    /// <summary>Checks that the page needs no sideways scrolling, and saves pictures where WALLFLUX_SCREENSHOTS names a folder.</summary>
    public async Task CheckFitsAsync(string name)
    {
        foreach (var width in new[] { Phone, Desktop })
        {
            await Page.SetViewportAsync(new() { Width = width, Height = 800 });
            if (Environment.GetEnvironmentVariable("WALLFLUX_SCREENSHOTS") is { Length: > 0 } folder)
                await Page.ScreenshotAsync(Path.Combine(folder, $"{name}-{width}.png"), new() { FullPage = true });
            Assert.InRange(await Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Page.BrowserContext.CloseAsync();
        scratch.Delete(recursive: true);
    }

    private Task<IElementHandle> PreviewedAsync() => Page.WaitForSelectorAsync("#preview[aria-busy=false] > *");
}
