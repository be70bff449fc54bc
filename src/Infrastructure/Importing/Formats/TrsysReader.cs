using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Hukseflux TRSYS01: plates HF1 and HF2, with T11 inside and T21 outside at the first.</summary>
internal sealed partial class TrsysReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var toa5 = new Toa5Reader();
        var table = toa5.Recognises(file) ? toa5.Read(file, warnings) : new DelimitedReader().Read(file, warnings);

        // Which plate to use is the user's choice, so neither has a role.
        var roles = new Dictionary<string, ChannelRole> { ["T11"] = ChannelRole.InteriorSurfaceTemperature, ["T21"] = ChannelRole.ExteriorSurfaceTemperature };
        return table with { Format = "huksefluxTrsys", Hints = table.Hints with { Roles = roles } };
    }

    [GeneratedRegex(@"\bT11\b.*\bT21\b.*\bHF1\b|\bHF1\b.*\bT11\b.*\bT21\b", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
