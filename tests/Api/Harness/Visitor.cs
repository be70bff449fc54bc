using System.Text.RegularExpressions;

namespace Wallflux.Api.Tests.Harness;

/// <summary>Uses the pages as a browser without script would: it keeps cookies and the latest form's token.</summary>
internal sealed partial class Visitor(Uri address) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { Timeout = Eventually.Patience };
    private string token = "";

    public Uri Address { get; set; } = address;

    public static async Task<Visitor> SignInAsync(ApiClient holder)
    {
        var visitor = new Visitor(holder.Address);
        (await visitor.TrySignInAsync(holder.Key!)).Expect(302);
        (await visitor.GetAsync("/campaigns")).Expect(200);
        return visitor;
    }

    public async Task<Reply> TrySignInAsync(string key, string query = "")
    {
        await GetAsync("/sign-in");
        return await PostAsync($"/sign-in{query}", new FormUrlEncodedContent([new("key", key)]));
    }

    public async Task<Reply> GetAsync(string path)
    {
        var reply = await SendAsync("GET", path);
        token = Token().Match(reply.Text) is { Success: true } found ? found.Groups[1].Value : token;
        return reply;
    }

    /// <summary>Unlike the other requests, this follows redirects.</summary>
    public async Task<Reply> OpenAsync(string path) => await GetAsync(path) is var reply && reply.Location is { } next ? await OpenAsync(next) : reply;

    public Task<Reply> PostAsync(string path, HttpContent? body = null, bool withToken = true) => SendAsync("POST", path, body, withToken);

    public async Task<Reply> SendAsync(string method, string path, HttpContent? body = null, bool withToken = true)
    {
        using var request = new HttpRequestMessage(new(method), new Uri(Address, path)) { Content = body, Headers = { { "Accept", "text/html" } } };
        if (withToken)
            request.Headers.Add("RequestVerificationToken", token);
        using var response = await http.SendAsync(request);
        return await Reply.ReadAsync(response);
    }

    public void Dispose() => http.Dispose();

    [GeneratedRegex("name=\"__RequestVerificationToken\" type=\"hidden\" value=\"([^\"]+)\"")]
    private static partial Regex Token();
}
