using Wallflux.Api.Admin;
using Wallflux.Api.Estimations;

namespace Wallflux.Api.OpenApi;

/// <summary>The examples in the OpenAPI document. Their figures are made up.</summary>
internal static class Examples
{
    public const string Spec = """{ "name": "North wall, flat 2", "timeZone": "Europe/Paris", "wall": { "type": "solidMasonry", "thickness": 0.3 } }""";

    public const string JsonUpload = """
        { "name": "North wall, flat 2", "estimate": false,
          "samples": [
            { "time": "2025-01-10T00:00:00Z", "interiorHeatFlux": 24.1, "interiorSurfaceTemperature": 16.9, "exteriorSurfaceTemperature": 5.2 },
            { "time": "2025-01-10T00:10:00Z", "interiorHeatFlux": 24.4, "interiorSurfaceTemperature": 16.8, "exteriorSurfaceTemperature": 5.1 },
            { "time": "2025-01-10T00:20:00Z", "interiorHeatFlux": 24.3, "interiorSurfaceTemperature": 16.7, "exteriorSurfaceTemperature": 4.9 } ] }
        """;

    public const string EstimationRequest = """{ "method": "lumped", "seed": 7, "options": { "masses": 2, "inference": "mcmc" } }""";

    public const string SimulationRequest = """
        { "wall": { "layers": [ { "thickness": 0.3, "conductivity": 0.75, "volumetricHeatCapacity": 1400000 } ] }, "protocol": { "kind": "heatedPatch" } }
        """;

    private const string CampaignId = "0194503c-6a00-7c1e-9d52-3f6b8e2a41c7", EstimationId = "0194503c-71d0-7a44-8b0e-5c9d17f3e620";

    private const string Campaign = $$"""
        { "id": "{{CampaignId}}", "name": "North wall, flat 2", "tags": [], "createdAt": "2025-01-17T09:00:00+00:00", "dataVersion": 1, "format": "delimited",
          "rows": 1008, "start": "2025-01-10T00:00:00+00:00", "end": "2025-01-16T23:50:00+00:00", "stepSeconds": 600,
          "columns": [ { "name": "Q_in", "unit": "W/m2", "role": "interiorHeatFlux", "min": 8.2, "max": 41.5, "missing": 0 } ], "warnings": [],
          "files": [ { "id": "0194503c-6a00-7f02-a3b1-90e47c5d2b18", "name": "export.csv", "bytes": 40320, "sha256": "9f2c...", "dataVersion": 1 } ], "spec": {{Spec}} }
        """;

    private const string Result = """
        { "rValue": { "estimate": 0.42, "lower": 0.38, "upper": 0.47, "statistical": { "lower": 0.413, "upper": 0.427 } },
          "uValue": { "estimate": 1.69, "lower": 1.56, "upper": 1.82 }, "heatCapacity": { "estimate": 430000, "lower": 390000, "upper": 470000 },
          "scope": "wholeWall", "verdict": "reliable", "parameters": [ { "name": "R1", "unit": "m2K/W", "estimate": 0.076, "lower": 0.068, "upper": 0.084 } ],
          "diagnostics": { "rHat": 1.003, "essBulk": 1800, "essTail": 1500, "seconds": 0.7 }, "warnings": [], "details": {} }
        """;

    private const string Run = $$"""
        "id": "{{EstimationId}}", "campaignId": "{{CampaignId}}", "method": "lumped", "methodVersion": 1, "dataVersion": 1, "seed": 7,
        "options": { "masses": 2, "inference": "mcmc" }, "createdAt": "2025-01-17T09:00:02+00:00"
        """;

    private const string Succeeded = $$"""{ {{Run}}, "state": "succeeded", "progress": 1, "outputs": ["draws", "fit"], "result": {{Result}} }""";

    private const string Webhook = """
        "id": "0194503c-5b10-7d31-9a07-64c2e81f0b5d", "url": "https://audits.example/wallflux", "events": ["estimation.succeeded"], "createdAt": "2025-01-17T08:00:00+00:00"
        """;

    /// <summary>The example's text, or null where there is none.</summary>
    public static string? OfResponse(string? operationId, string mediaType) => (operationId, mediaType) switch
    {
        ("createCampaign" or "getCampaign" or "appendMeasurements", _) => Campaign,
        ("downloadFile", _) => "time,T_si,T_se,Q_in\n2025-01-10 00:00,16.9,5.2,24.1\n",
        ("getSeries", OutputCsv.MediaType) => "time,interiorHeatFlux\n2025-01-10T00:00:00Z,24.1\n",
        ("getSeries", _) =>
            """{ "dataVersion": 1, "start": "2025-01-10T00:00:00+00:00", "stepSeconds": 600, "channels": [ { "role": "interiorHeatFlux", "values": [24.1, 24.4] } ] }""",
        ("previewImport", _) => """
            { "format": "delimited", "rows": 1008, "start": "2025-01-10T00:00:00+00:00", "end": "2025-01-16T23:50:00+00:00", "stepSeconds": 600,
              "columns": [ { "name": "Q_in", "unit": "W/m2", "role": "interiorHeatFlux", "min": 8.2, "max": 41.5, "missing": 0 } ], "warnings": [],
              "channels": { "interiorHeatFlux": { "column": "Q_in" } }, "series": null }
            """,
        ("listCampaigns", _) => $$"""{ "items": [{{Campaign}}], "nextCursor": null }""",
        ("getResults", _) =>
            $$"""{ "state": "succeeded", "summary": {{Result}}, "summaryMethod": "lumped", "summaryEstimationId": "{{EstimationId}}", "estimations": [{{Succeeded}}] }""",
        ("startEstimation", _) => $$"""{ {{Run}}, "state": "queued", "progress": 0, "outputs": [] }""",
        ("startAllEstimations", _) =>
            $$"""{ "estimations": [{ {{Run}}, "state": "queued", "progress": 0, "outputs": [] }], "unsuited": [{ "method": "adjoint", "code": "unsuitedProtocol", "detail": "The adjoint method needs a heated test." }] }""",
        ("compareRetrofit", _) => """
            { "before": { "method": "layered", "verdict": "reliable", "uValue": { "estimate": 1.6, "lower": 1.48, "upper": 1.72 } },
              "after": { "method": "layered", "verdict": "reliable", "uValue": { "estimate": 0.38, "lower": 0.34, "upper": 0.42 } },
              "effect": { "rValueGain": { "estimate": 2.0, "lower": 1.75, "upper": 2.3 }, "uValueFall": { "estimate": 1.22, "lower": 1.09, "upper": 1.35 }, "probabilityOfImprovement": 1, "warnings": [] } }
            """,
        ("cancelEstimation", _) => $$"""{ {{Run}}, "state": "cancelled", "progress": 0.4, "outputs": [] }""",
        ("getEstimation", _) => Succeeded,
        ("getDraws", OutputCsv.MediaType) => "chain,draw,rValue,R1\n0,0,0.421,0.0761\n0,1,0.419,0.0757\n",
        ("getDraws", _) => """{ "chains": 2, "drawsPerChain": 2, "columns": [ { "name": "rValue", "unit": "m2K/W", "values": [0.421, 0.419, 0.423, 0.42] } ] }""",
        ("getFit", OutputCsv.MediaType) => "time,interiorHeatFluxMeasured,interiorHeatFluxModelled\n2025-01-10T00:00:00Z,24.1,24.3\n",
        ("getFit", _) =>
            """{ "start": "2025-01-10T00:00:00+00:00", "stepSeconds": 600, "channels": [ { "role": "interiorHeatFlux", "measured": [24.1, 24.4], "modelled": [24.3, 24.2] } ] }""",
        ("followEstimation", _) => "event: progress\ndata: {\"state\":\"running\",\"progress\":0.4,...}\n\nevent: done\ndata: {\"state\":\"succeeded\",...}\n\n",
        ("listMethods", _) => """
            [ { "name": "iso-average", "version": 1, "title": "Average method", "summary": "Mean temperature difference over mean flux.", "source": "ISO 9869-1:2014",
                "needs": ["The inner heat flux", "A temperature on each side"], "protocols": ["passive"], "rank": 90, "runsByDefault": true,
                "options": [ { "name": "wholeDays", "type": "boolean", "description": "Average a whole number of days.", "default": true } ] } ]
            """,
        ("simulate", OutputCsv.MediaType) => "time,interiorHeatFlux\n2026-01-12T00:10:00Z,24.1\n",
        ("simulate", _) => """
            { "name": "Wall (simulated)", "simulated": true, "protocol": { "kind": "passive" }, "wall": { "thickness": 0.3 }, "sensors": { "fluxGainUncertainty": 0 },
              "truth": { "rValue": 0.4, "uValue": 1.754, "heatCapacity": 420000 }, "samples": { "time": ["2026-01-12T00:10:00Z"], "interiorHeatFlux": [24.1] } }
            """,
        ("createWebhook", _) => $$"""{ {{Webhook}}, "secret": "whsec_..." }""",
        ("listWebhooks", _) => $$"""{ "items": [{ {{Webhook}}, "secret": null }] }""",
        ("listDeliveries", _) => """
            { "items": [ { "id": "0194503c-7a20-7be5-8c13-2d9f40a6e7b1", "state": "delivered", "createdAt": "2025-01-17T09:00:03+00:00", "nextAttemptAt": null,
                "attempts": [ { "at": "2025-01-17T09:00:03+00:00", "status": 204, "error": null } ], "payload": { "type": "estimation.succeeded" } } ], "nextCursor": null }
            """,
        ("getReport", "text/html") => "<!doctype html><html lang=\"en\">...</html>",
        ("getReport", _) => "%PDF-1.7 ...",
        ("checkLive", _) => """{ "status": "live" }""",
        ("checkReady", _) => """{ "status": "ready" }""",
        _ => TenancyExamples.OfResponse(operationId),
    };
}
