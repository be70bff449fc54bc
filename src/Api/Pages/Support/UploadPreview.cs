using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Pages.Support;

/// <summary>One column, with the role that it has or is proposed for.</summary>
internal sealed record PreviewRow(ImportedColumn Column, ChannelMapping Mapping, ChannelRole? Role, double[] Values)
{
    public bool IsFlux => Role is { } role && !role.IsTemperature();

    /// <summary>Series with the same text share a panel.</summary>
    public string Axis => Mapping.Unit ?? Column.Unit ?? (Role is null ? "No unit" : IsFlux ? "Flux" : "Temperature");
}

/// <summary>An import preview, as the upload page shows it.</summary>
internal sealed partial class UploadPreview(ImportPreview import)
{
    private const string ChannelsNeeded = "channelsNeeded", SensitivityNeeded = "sensitivityNeeded";

    private const int MostPlotted = 12;

    public ImportPreview Import => import;

    /// <summary>The importer will not use these roles unless they are sent back to it.</summary>
    public bool IsProposal => Warns(ChannelsNeeded);

    public bool AsksSensitivity => Warns(SensitivityNeeded) || Rows.Any(row => row.Mapping.Sensitivity is not null);

    public IReadOnlyList<PreviewRow> Rows { get; } =
    [
        .. import.Columns.Zip(import.Mappings, import.Series!.Values).Select(each => new PreviewRow(
            each.First,
            each.Second,
            each.First.Role ?? import.Channels.Where(pair => pair.Value == each.Second).Select(pair => (ChannelRole?)pair.Key).FirstOrDefault(),
            each.Third)),
    ];

    /// <summary>Without those that the menus already show.</summary>
    public IEnumerable<Warning> Warnings => import.Warnings.Where(warning => warning.Code is not ("roleGuessed" or "columnsUnused")).Select(Reworded);

    /// <summary>The importer's cures name fields of the spec, for which the page has controls.</summary>
    public static Warning Reworded(Warning warning) => warning with
    {
        Message = warning.Code switch
        {
            ChannelsNeeded => "The headings do not say what each column measures, so the roles below are only a proposal. Check each against the plots.",
            SensitivityNeeded => "The heat flux was logged as a voltage. Enter the plate's sensitivity, from its calibration certificate, beside its column.",
            "ambiguousDateOrder" => "The dates can be read in more than one order. Choose it above.",
            "startNeeded" => "The file's times hold no date. Enter the logger's start above.",
            _ => RoleKey().Replace(CureByChannels().Replace(warning.Message, " You can correct the roles and units under Columns."), InWords),
        },
    };

    /// <summary>The columns in use, and the others too while the roles are unsettled.</summary>
    public Plot Plot() => Plots.Series(
        "The readings as logged",
        import.Series!.Start,
        import.Series.StepSeconds,
        Rows.Where(row => row.Role is not null || IsProposal || import.Channels.Count == 0)
            .OrderBy(row => row.Role is null).Take(MostPlotted).Select(row => new NamedSeries(row.Column.Name, row.Axis, row.Values)));

    public bool Warns(string code) => import.Warnings.Any(warning => warning.Code == code);

    private static string InWords(Match key) =>
        Enum.TryParse<ChannelRole>(key.Value, ignoreCase: true, out var role) ? Labels.InSentence(role, key.Index) : key.Value;

    // Not in quotes, where it is a heading, nor after a dot, where it is part of a field's path.
    [GeneratedRegex("(?<=^| )[a-z]+[A-Z][A-Za-z]+")]
    private static partial Regex RoleKey();

    [GeneratedRegex(@" (Set|Correct|Name it under) (each channel's|channels)\b.*$")]
    private static partial Regex CureByChannels();
}
