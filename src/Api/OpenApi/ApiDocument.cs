using Microsoft.Extensions.Options;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Auth;
using Wallflux.Api.Errors;
using Wallflux.Api.Json;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.OpenApi;

internal static class ApiDocument
{
    public static IServiceCollection AddApiDocument(this IServiceCollection services) => services
        .AddEndpointsApiExplorer()
        .AddSingleton<ISerializerDataContractResolver, StoredJsonContracts>()
        .AddSwaggerGen(swagger =>
        {
            swagger.SwaggerDoc("v1", new()
            {
                Title = "Wallflux",
                Version = "v1",
                Description = "Upload a heat-flux logger's export, and read back the wall's R, U and thermal mass with 95 % intervals. " +
                    "Units are SI: R in m2K/W, U in W/m2K, C in J/m2K, lengths in m; temperatures are in degrees C. Errors are RFC 9457 problem details.",
            });
            swagger.AddSecurityDefinition(ApiKeys.Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "A tenant's API key." });
            swagger.CustomSchemaIds(type => type.Name.EndsWith("View", StringComparison.Ordinal) ? type.Name[..^"View".Length] : type.Name);
            swagger.SupportNonNullableReferenceTypes();
            swagger.UseAllOfToExtendReferenceSchemas();
            foreach (var comments in Directory.EnumerateFiles(AppContext.BaseDirectory, "*.xml").Order().Where(IsOurs))
                swagger.IncludeXmlComments(comments);
            swagger.OperationFilter<OperationDetails>();
            swagger.OperationFilter<RequestBodies>();
            swagger.OperationFilter<IntegrationHeaders>();
            swagger.OperationFilter<ErrorResponses>();
            swagger.SchemaFilter<SchemaDetails>();
            swagger.DocumentFilter<OptionSchemas>();
        });

    public static void UseApiDocument(this WebApplication app)
    {
        app.UseSwagger();
        app.UseSwaggerUI(page => page.DocumentTitle = "Wallflux API");
    }

    /// <param name="problems">The error statuses that the route itself can give.</param>
    public static void Describe(this RouteHandlerBuilder route, string operationId, string summary, string description, params int[] problems)
    {
        route.WithName(operationId).WithSummary(summary).WithDescription(description);
        foreach (var status in problems)
            route.Produces<Problem>(status, Problem.MediaType);
    }

    private static bool IsOurs(string path) => Path.GetFileName(path).StartsWith("wallflux", StringComparison.OrdinalIgnoreCase);

    /// <summary>Describes types in the service's JSON dialect, and stored JSON as the type that it was written from.</summary>
    private sealed class StoredJsonContracts(IOptions<SchemaGeneratorOptions> options) : ISerializerDataContractResolver
    {
        private readonly JsonSerializerDataContractResolver contracts = new(WallfluxJson.Options, options.Value);

        public DataContract GetDataContractForType(Type type) =>
            contracts.GetDataContractForType(type.IsAssignableTo(typeof(IStoredJson)) ? type.GenericTypeArguments[0] : type);
    }
}
