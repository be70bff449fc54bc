using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>The greenTEG U-value kit: flux and two air temperatures, then the software's running result and flags.</summary>
internal sealed partial class GreenTegReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        static int FirstThermometer(SampleRow row) => Array.FindIndex(row.Cells, cell => cell.StartsWith("T1", StringComparison.OrdinalIgnoreCase));
        static bool IsNames(SampleRow row) => FirstThermometer(row) > 0 && row[FirstThermometer(row) + 2] is ['U' or 'u', ..];
        var layout = DelimitedLayout.Find(file, IsNames);
        var names = layout.Above.FindLast(IsNames);
        var inside = names is null ? 0 : FirstThermometer(names);
        var headings = layout.Headings(names, (heading, column) => heading with { IsChannel = Math.Abs(column - inside) <= 1 });
        var roles = new Dictionary<string, ChannelRole>
        {
            [headings[inside - 1].Name] = ChannelRole.InteriorHeatFlux,
            [headings[inside].Name] = ChannelRole.InteriorAirTemperature,
            [headings[inside + 1].Name] = ChannelRole.ExteriorAirTemperature,
        };
        return layout.Open("greenTeg", headings, new() { Roles = roles });
    }

    [GeneratedRegex(@"(?i)heat ?flux[^,;\t\n]*[,;\t]""?T1\b[^,;\t\n]*[,;\t]""?T2\b[^,;\t\n]*[,;\t]""?U\b", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
