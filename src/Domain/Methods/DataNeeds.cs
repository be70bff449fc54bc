using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods;

/// <summary>Checks that refuse a survey with a message saying what to measure.</summary>
internal static class DataNeeds
{
    public static void Channel(WallRecord record, ChannelRole role, string measurement)
    {
        if (!record.Has(role))
            throw new UnusableDataException("missingChannel", $"This method needs {measurement}. Log it, and give its column the role {role.Key()}.");
    }

    /// <summary>The plates to fit, each checked together with the temperatures.</summary>
    /// <param name="fluxes">Null for those that were logged.</param>
    public static ChannelRole[] Plates(WallRecord record, Boundaries boundaries, FittedFluxes? fluxes, double hours, int samples)
    {
        const ChannelRole inner = ChannelRole.InteriorHeatFlux, outer = ChannelRole.ExteriorHeatFlux;
        ChannelRole[] plates = fluxes switch
        {
            FittedFluxes.Interior => [inner],
            FittedFluxes.Exterior => [outer],
            FittedFluxes.Both => [inner, outer],
            _ => record.Has(outer) ? [.. new[] { inner, outer }.Where(record.Has)] : [inner],
        };
        foreach (var plate in plates)
        {
            Channel(record, plate, $"the heat flux on the wall's {(plate == inner ? "inner" : "outer")} face");
            Duration(record, hours, samples, plate, boundaries.Interior, boundaries.Exterior);
            LivePlate(record, plate);
        }

        TemperatureDifference(record, boundaries);
        return plates;
    }

    /// <summary>Counts only the samples in which every one of <paramref name="roles"/> has a reading.</summary>
    public static void Duration(WallRecord record, double hours, int samples, params ChannelRole[] roles)
    {
        var complete = Enumerable.Range(0, record.Count).Count(i => IsComplete(record, roles, i));
        var logged = complete * record.StepSeconds / 3600;
        if (logged < hours * (1 - 1e-3) || complete < samples)
        {
            throw new UnusableDataException(
                "recordTooShort",
                $"There are {logged:0.#} h of complete readings ({complete} samples). This method needs at least {hours:0.#} h and " +
                $"{samples} samples: log for longer, or widen the time window.");
        }
    }

    /// <summary>A difference that swings around zero still drives heat, so its root mean square is what counts.</summary>
    public static void TemperatureDifference(WallRecord record, Boundaries boundaries)
    {
        const double leastKelvin = 0.5;
        ReadOnlySpan<double> inside = record[boundaries.Interior], outside = record[boundaries.Exterior];
        var (squares, count) = (0.0, 0);
        for (var i = 0; i < record.Count; i++)
        {
            var difference = inside[i] - outside[i];
            if (double.IsFinite(difference))
                (squares, count) = (squares + difference * difference, count + 1);
        }

        var typical = Math.Sqrt(squares / Math.Max(count, 1));
        if (typical < leastKelvin)
        {
            throw new UnusableDataException(
                "noTemperatureDifference",
                $"Inside and outside differ by only {typical:0.00} K, which drives no measurable heat through the wall. " +
                "Measure with a difference of 5 K or more: heat the room, or wait for colder weather.");
        }
    }

    /// <summary>Refuses a plate that reads one value throughout, as an unplugged one does.</summary>
    public static void LivePlate(WallRecord record, ChannelRole plate)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var flux in record[plate])
            (least, most) = (double.MinNumber(least, flux), double.MaxNumber(most, flux));
        if (most - least < 1e-9 && Math.Abs(most) < 0.01)
        {
            throw new UnusableDataException(
                "noHeatFlux", $"The {plate.Key()} channel reads zero throughout. Check the plate's wiring and sensitivity, and measure again.");
        }
    }

    public static void ProtocolOf(Survey survey, MethodDescription method)
    {
        if (!method.Protocols.Contains(survey.Protocol.Kind))
        {
            var suited = string.Join(" or ", method.Protocols.Select(kind => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(kind.ToString())));
            throw new UnusableDataException("unsuitedProtocol", $"The {method.Name} method needs a test whose protocol.kind is {suited}. Run such a test, or choose another method.");
        }
    }

    private static bool IsComplete(WallRecord record, ChannelRole[] roles, int index)
    {
        foreach (var role in roles)
        {
            if (double.IsNaN(record[role][index]))
                return false;
        }

        return true;
    }
}
