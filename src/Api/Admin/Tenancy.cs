using Wallflux.Api.Keys;
using Wallflux.Api.Limits;

namespace Wallflux.Api.Admin;

internal static class Tenancy
{
    public static IServiceCollection AddTenancy(this IServiceCollection services, TenancySettings settings) => services
        .AddSingleton(settings)
        .AddMemoryCache()
        .AddSingleton<RequestLimiters>()
        .AddScoped<UploadSlot>()
        .AddScoped<Quotas>()
        .AddScoped<KeyRing>()
        .AddScoped<TenantCatalog>();
}
