using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>Stochastic RC networks fitted by their Kalman likelihood (Ha 2020, section 3.2 and appendix A).</summary>
internal sealed class GreyBoxMethod : EstimationMethod<GreyBoxOptions>
{
    private const int LeastSamples = 30;

    public override MethodDescription Description { get; } = new()
    {
        Name = "grey-box",
        Version = 1,
        Title = "Stochastic grey-box networks",
        Summary = "Fits RC networks of one to three masses to the inner surface temperature through a Kalman filter, and chooses among them by likelihood ratio.",
        Source = "Ha, Feuillet, Waeytens, Zibouche, Thebault, Bouchie, Le Sant and Ibos 2020, Energy and Buildings 224, section 3.2 and appendix A",
        Needs =
        [
            "The inner surface temperature",
            "A heater's applied flux and both air temperatures, or the heat flux on the inner face and an outer temperature",
            "At least 2 h with heating, and best a day; at least 24 h without",
        ],
        Protocols = Enum.GetValues<ProtocolKind>(),
        Rank = 55,
    };

    protected override void Check(Survey survey, GreyBoxOptions options)
    {
        var (drive, passive) = (HeatedDrive.Of(survey), survey.Protocol.Kind == ProtocolKind.Passive);
        if (passive && options.Structure is { } number && RcStructure.IsLateral(number))
        {
            throw new UnusableDataException(
                "unsuitedProtocol", $"Structure {number} has a heated and an unheated zone, which a passive test lacks. Choose structure 1 or 3, or leave it unset.");
        }

        DataNeeds.Duration(survey.Record, passive ? 24 : 2, LeastSamples, drive.Roles);
        DataNeeds.LivePlate(survey.Record, drive.Flux);
        DataNeeds.TemperatureDifference(survey.Record, drive.Boundaries);
        if (!passive)
            HeatingStart.Of(survey);
    }

    protected override MethodOutput Run(Survey survey, GreyBoxOptions options, EstimationContext context)
    {
        var drive = HeatedDrive.Of(survey);
        var series = new GreyBoxSeries(survey, drive);
        int[] numbers = options.Structure is { } given ? [given] : survey.Protocol.Kind == ProtocolKind.HeatedPatch ? [1, 2, 3, 4, 5] : [1, 3];
        List<RcFit> fits = [];
        foreach (var (index, number) in numbers.Index())
        {
            context.Report($"Fitting structure {number}", (double)index / numbers.Length);
            if (RcFit.Of(new(number, drive.IsApplied), series, context) is { } fit)
                fits.Add(fit);
        }

        return fits.Count > 0
            ? new GreyBoxReport(survey, drive, series, fits).Output()
            : throw new UnusableDataException("noEstimate", "No network fits this record. Check the channels' roles and units, and the plate's direction.");
    }
}
