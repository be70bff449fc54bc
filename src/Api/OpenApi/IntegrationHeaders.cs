using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Idempotency;
using Wallflux.Api.Waiting;

namespace Wallflux.Api.OpenApi;

/// <summary>Adds the request headers that middleware reads.</summary>
internal sealed class IntegrationHeaders : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        if (IdempotencyMiddleware.Covers(context.ApiDescription.HttpMethod, metadata))
            Add(IdempotencyMiddleware.Header, $"Makes a retry safe: for {IdempotencyMiddleware.HoursKept} hours, the same request with the same key gets the first reply.");
        if (metadata.OfType<Awaited>().Any())
            Add("Prefer", $"wait=N holds the reply until the estimations have ended, for at most N seconds (up to {WaitMiddleware.MostSeconds}).");

        void Add(string name, string description) => (operation.Parameters ??= []).Add(
            new OpenApiParameter { Name = name, In = ParameterLocation.Header, Description = description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } });
    }
}
