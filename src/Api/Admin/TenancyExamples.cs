namespace Wallflux.Api.Admin;

/// <summary>The OpenAPI document's examples of tenants, keys and usage. Their figures and keys are made up.</summary>
internal static class TenancyExamples
{
    private const string TenantId = "01944f10-2b80-7d35-a6c4-81f05e9b3a72", KeyId = "01944f10-2b81-70c9-b1d8-4e6a2c7f9053";

    private const string Tenant = $$"""
        { "id": "{{TenantId}}", "name": "Acme Audits", "createdAt": "2025-01-10T09:00:00+00:00", "limits": { "maxStoredBytes": 200000000000 } }
        """;

    private const string Key = $$"""
        "id": "{{KeyId}}", "name": "Reporting", "readOnly": true, "createdAt": "2025-01-10T09:00:00+00:00"
        """;

    public static string? OfResponse(string? operationId) => operationId switch
    {
        "createTenant" => $$"""{ "id": "{{TenantId}}", "name": "Acme Audits", "key": "wf_...", "keyId": "{{KeyId}}" }""",
        "getTenant" or "setTenantLimits" => Tenant,
        "listTenants" => $$"""{ "items": [{{Tenant}}] }""",
        "createKey" or "rotateKey" or "createTenantKey" or "rotateTenantKey" => $$"""{ {{Key}}, "key": "wf_..." }""",
        "listKeys" or "listTenantKeys" => $$"""{ "items": [{ {{Key}}, "expiresAt": null }] }""",
        "getUsage" or "getTenantUsage" => """
            { "campaigns": 12, "estimations": 31, "unfinishedEstimations": 2, "storedBytes": 4800000,
              "limits": { "requestsPerSecond": 500, "maxStoredBytes": 50000000000, "maxUnfinishedEstimations": 20000 } }
            """,
        _ => null,
    };
}
