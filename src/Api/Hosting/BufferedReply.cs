namespace Wallflux.Api.Hosting;

/// <summary>A reply that is held back, so that middleware may store or replace it.</summary>
internal sealed record BufferedReply(int Status, string? ContentType, string? Location, byte[] Body)
{
    public bool IsSuccess => Status is >= 200 and < 300;

    public static async Task<BufferedReply> CaptureAsync(HttpContext context, RequestDelegate next)
    {
        var (response, wire) = (context.Response, context.Response.Body);
        using var buffer = new MemoryStream();
        response.Body = buffer;
        try
        {
            await next(context);
            await response.BodyWriter.FlushAsync();
            return new(response.StatusCode, response.ContentType, response.Headers.Location, buffer.ToArray());
        }
        finally
        {
            response.Body = wire;
        }
    }

    /// <summary>The campaign that the request named or made, if any.</summary>
    public Guid? CampaignId(HttpRequest request) =>
        (Location ?? request.Path.Value)?.ToLowerInvariant().Split('/') is ["", "v1", "campaigns", var text, ..] && Guid.TryParse(text, out var id) ? id : null;

    public async Task SendAsync(HttpResponse response)
    {
        (response.StatusCode, response.ContentType, response.Headers.Location, response.ContentLength) = (Status, ContentType, Location, null);
        if (Body.Length > 0)
            await response.Body.WriteAsync(Body);
    }
}
