using Wallflux.Api.OpenApi;
using Wallflux.Domain.Methods;

namespace Wallflux.Api.Methods;

internal static class MethodRoutes
{
    public static void MapMethods(this IEndpointRouteBuilder v1) => v1
        .MapGet("/methods", (MethodRegistry methods) => methods.All.Select(MethodView.Of))
        .WithTags("Methods")
        .Describe("listMethods", "List the methods", "Best-ranked first, each with its needs, its source and its options.");
}
