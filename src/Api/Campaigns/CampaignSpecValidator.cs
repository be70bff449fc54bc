using System.Linq.Expressions;
using FluentValidation;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>Bounds are wide enough for any real building, and narrow enough to catch a slip of unit. Each message follows its field's name.</summary>
internal sealed class CampaignSpecValidator : AbstractValidator<CampaignSpec>
{
    public const int LongestName = 200;
    public const double ThinnestWall = 0.001, ThickestWall = 3;
    public const string TimeFault = "must be a time such as 2025-04-01T17:00:00Z. Without an offset it is read like the file's own times.";

    private const int MostLayers = 20, MostTags = 20, LongestNote = 2000;

    // A logger whose battery ran out may start again from 1970.
    private const double LargestClockOffset = 4e9;

    public CampaignSpecValidator()
    {
        ShortText(this, spec => spec.Name);
        ShortText(this, spec => spec.ExternalReference);
        RuleFor(spec => spec.Tags).Must(tags => tags is null || (tags.Count <= MostTags && tags.All(tag => tag.Length is > 0 and <= LongestName)))
            .WithMessage($"may hold {MostTags} tags, each of 1 to {LongestName} characters.");
        RuleFor(spec => spec.Site!).ChildRules(SiteRules);
        KnownZone(this, spec => spec.TimeZone);
        RuleFor(spec => spec.Start).Must(RequestTime.IsValid).WithMessage(TimeFault);
        RuleFor(spec => spec.Channels).Custom(CheckChannels);
        RuleForEach(spec => spec.Files).ChildRules(FileRules);
        RuleFor(spec => spec.Quality.Keep).Must(keep => keep.All(Enum.IsDefined) && keep.Distinct().Count() == keep.Count)
            .WithMessage("may name spikes, stuckSensor, unitChange and reversedPlate, each once.");

        RuleFor(spec => spec.Protocol.HeatingStart).Must(RequestTime.IsValid).WithMessage(TimeFault);
        RuleFor(spec => spec.Protocol.Size).NotNull().When(spec => spec.Protocol.Kind == ProtocolKind.HeatedPatch)
            .WithMessage("is needed for a heated patch: give its side or diameter in m.");
        Within(this, spec => spec.Protocol.Size, 0.02, 10, "m");

        Within(this, spec => spec.Wall.Thickness, ThinnestWall, ThickestWall, "m");
        Within(this, spec => spec.Wall.ThicknessTolerance, 0, 0.5, "m");
        Within(this, spec => spec.Wall.TargetUValue, 0.01, 10, "W/m2K");
        RuleFor(spec => spec.Wall.Layers).Must(layers => layers.Count <= MostLayers).WithMessage($"may hold {MostLayers} layers. Merge the thin ones.");
        RuleForEach(spec => spec.Wall.Layers).ChildRules(LayerRules);

        Within(this, spec => spec.Sensors.FluxGainUncertainty, 0, 0.5, "(a share: 0.05 is 5 %)");
        Within(this, spec => spec.Sensors.TemperatureOffsetUncertainty, 0, 5, "K");
        Within(this, spec => spec.Sensors.PlateResistance, 0, 0.2, "m2K/W");
    }

    private static void SiteRules(InlineValidator<SiteSpec> rules)
    {
        ShortText(rules, site => site.Address);
        ShortText(rules, site => site.Client);
        ShortText(rules, site => site.Surveyor);
        ShortText(rules, site => site.Instruments, LongestNote);
        ShortText(rules, site => site.Notes, LongestNote);
    }

    private static void FileRules(InlineValidator<FileSpec> rules)
    {
        rules.RuleFor(file => file.File).NotEmpty().WithMessage("is needed: give the file's name, or its position such as \"2\".");
        KnownZone(rules, file => file.TimeZone);
        rules.RuleFor(file => file.Start).Must(RequestTime.IsValid).WithMessage(TimeFault);
        Within(rules, file => file.ClockOffsetSeconds, -LargestClockOffset, LargestClockOffset, "s");
        rules.RuleFor(file => file.Channels).Custom(CheckChannels);
    }

    private static void KnownZone<T>(AbstractValidator<T> rules, Expression<Func<T, string?>> field) =>
        rules.RuleFor(field).Must(zone => zone is null || Importer.IsKnownTimeZone(zone))
            .WithMessage("must be an IANA zone such as Europe/Paris, or an offset such as +01:00.");

    private static void LayerRules(InlineValidator<LayerSpec> rules)
    {
        ShortText(rules, layer => layer.Name);
        Within(rules, layer => layer.Thickness, 1e-6, ThickestWall, "m");
        Within(rules, layer => layer.Conductivity, 0.001, 500, "W/mK");
        Within(rules, layer => layer.VolumetricHeatCapacity, 500, 1e7, "J/m3K");
        Within(rules, layer => layer.Density, 0.5, 25_000, "kg/m3");
        Within(rules, layer => layer.SpecificHeat, 100, 10_000, "J/kgK");
        Within(rules, layer => layer.ThicknessTolerance, 0, 0.5, "m");
        Within(rules, layer => layer.ConductivityTolerance, 0, 100, "W/mK");
        Within(rules, layer => layer.VolumetricHeatCapacityTolerance, 0, 1e7, "J/m3K");
        rules.RuleFor(layer => layer.SpecificHeat).NotNull().When(layer => layer.Density is not null).WithMessage("is needed with density: give it in J/kgK.");
        rules.RuleFor(layer => layer.Density).NotNull().When(layer => layer.SpecificHeat is not null).WithMessage("is needed with specificHeat: give it in kg/m3.");
        rules.RuleFor(layer => layer.VolumetricHeatCapacity).Null().When(layer => layer.Density is not null)
            .WithMessage("repeats density and specificHeat. Give one or the other.");
    }

    private static void CheckChannels<T>(IReadOnlyDictionary<ChannelRole, ChannelSpec>? channels, ValidationContext<T> context)
    {
        foreach (var (role, channel) in channels ?? new Dictionary<ChannelRole, ChannelSpec>())
        {
            if (string.IsNullOrWhiteSpace(channel.Column))
                context.AddFailure($"channels.{role.Key()}.column", "is needed: give the column's heading.");
            if (channel.Scale is { } scale && Math.Abs(scale) is < 1e-9 or > 1e9)
                context.AddFailure($"channels.{role.Key()}.scale", "must lie from 1e-9 to 1e9 in size. Leave it out to keep the readings as they are.");
        }
    }

    private static void ShortText<T>(AbstractValidator<T> rules, Expression<Func<T, string?>> field, int longest = LongestName) =>
        rules.RuleFor(field).MaximumLength(longest).WithMessage($"may have {longest} characters. Shorten it.");

    public static void Within<T>(AbstractValidator<T> rules, Expression<Func<T, double?>> field, double least, double most, string unit) =>
        rules.RuleFor(field).InclusiveBetween(least, most).WithMessage($"is {{PropertyValue}}, but must lie from {least} to {most} {unit}. Check its unit.");
}
