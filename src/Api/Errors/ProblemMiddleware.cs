using Microsoft.AspNetCore.Connections;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Errors;

/// <summary>Turns every exception, and every bare error status from routing, into a problem document.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.OnStarting(() =>
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            return Task.CompletedTask;
        });
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 })
                await Problem.WriteAsync(context, FromStatus(context));
        }
        catch (Exception exception) when (context.RequestAborted.IsCancellationRequested || exception is ConnectionResetException)
        {
            context.Abort();
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            context.Response.Clear();
            await Problem.WriteAsync(context, FromException(context, exception));
        }
    }

    private static ProblemException FromStatus(HttpContext context) => context.Response.StatusCode switch
    {
        404 => new(404, "routeNotFound", $"There is nothing at {context.Request.Path}. Ids are UUIDs, and /swagger lists the routes."),
        405 => new(405, "methodNotAllowed", $"{context.Request.Path} does not take {context.Request.Method}. Use {context.Response.Headers.Allow}."),
        var status => new(status, "badRequest", "The request was refused. /swagger describes what each route takes."),
    };

    private ProblemException FromException(HttpContext context, Exception exception)
    {
        switch (exception)
        {
            case ProblemException problem:
                return problem;
            case ImportException import:
                return new(import.TooLarge ? 413 : 422, import.Code, import.Message) { Extensions = import.Extensions };
            case BadHttpRequestException { StatusCode: 413 }:
                return new(413, "requestTooLarge", $"A request may hold {ImportLimits.MaxUploadBytes:N0} bytes. Export a shorter period, fewer columns or a longer step.");
            case BadHttpRequestException bad:
                return new(bad.StatusCode, "badRequest", $"{bad.Message} /swagger describes what each route takes.");
            case var outage when outage.IsDatabaseOutage():
                LogOutage(outage.GetBaseException().Message);
                context.Response.Headers.RetryAfter = "5";
                return new(503, "databaseUnavailable", "The database cannot be reached. Try again in a few seconds.");
            default:
                LogFault(exception, context.TraceIdentifier);
                return new(500, "internalError", $"The service met a fault of its own. Give the operator the request id {context.TraceIdentifier}.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The database cannot be reached: {Reason}")]
    private partial void LogOutage(string reason);

    [LoggerMessage(LogLevel.Error, "Request {RequestId} failed.")]
    private partial void LogFault(Exception exception, string requestId);
}
