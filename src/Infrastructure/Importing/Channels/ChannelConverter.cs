using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Channels;

/// <summary>Turns a column into a channel in degrees C or W/m2.</summary>
internal static class ChannelConverter
{
    public static double[] ToSi(ChannelRole role, ReadingColumn column, ChannelMapping mapping, List<Warning> warnings)
    {
        if (column.FirstText is var (place, text))
            throw place.Error("notANumber", $"{text} is not a number. Correct it, or leave the cell empty if the reading is missing.", column.Name);

        var scale = mapping.Scale ?? 1;
        var unit = UnitOf(role, column, mapping, warnings);
        var values = column.Values.ToArray();
        foreach (ref var value in values.AsSpan())
            value = ((value * scale) - unit.Zero) * unit.Factor;
        BlankImpossible(role, column, values, warnings);
        return values;
    }

    private static Unit UnitOf(ChannelRole role, ReadingColumn column, ChannelMapping mapping, List<Warning> warnings)
    {
        var si = role.IsTemperature() ? Units.Celsius : Units.WattsPerSquareMetre;
        var name = mapping.Unit ?? column.Unit ?? HeadingUnits.Split(mapping.Column).Unit;
        var unit = name is null ? null : Units.Find(name);
        var (heading, field) = (Place.Quote(column.Name), $"channels.{role.Key()}");
        if (mapping.Sensitivity is { } sensitivity)
        {
            return unit?.Quantity == Quantity.Voltage && !role.IsTemperature() && sensitivity > 0
                ? new(Quantity.HeatFlux, unit.Factor / sensitivity)
                : throw Fault("unitMismatch", $"{field}.sensitivity must be above 0, and applies to a flux logged as a voltage. Set {field}.unit to V, mV or uV, or remove the sensitivity.", column);
        }

        if (name is null)
            return Unstated(si, column, mapping, field, warnings);
        if (unit?.Quantity == si.Quantity)
            return unit;

        // A scale other than a change of sign is the user's own conversion.
        if (unit?.Quantity is null or Quantity.Voltage && Math.Abs(mapping.Scale ?? 1) != 1 && (unit is not null || mapping.Unit is null))
            return si;
        var choices = role.IsTemperature() ? "C, F or K" : "W/m2 or Btu/h ft2";
        throw unit?.Quantity switch
        {
            null => Fault("unknownUnit", $"The unit {Place.Quote(name)} of column {heading} is not known. Set {field}.unit to {choices}, with a scale if the readings need one.", column),
            Quantity.Voltage when !role.IsTemperature() => Fault(
                "sensitivityNeeded", $"Column {heading} is in {name}. Set {field}.sensitivity to the plate's microvolts per W/m2, or {field}.scale to its W/m2 per {name}.", column),
            _ => Fault("unitMismatch", $"Column {heading} is in {name}, but {role.Key()} takes {choices}. Correct {field}.column or {field}.unit.", column),
        };
    }

    private static Unit Unstated(Unit si, ReadingColumn column, ChannelMapping mapping, string field, List<Warning> warnings)
    {
        var heading = Place.Quote(column.Name);
        var typical = si == Units.Celsius ? Typical(column.Values) * (mapping.Scale ?? 1) : 0;
        if (typical is > 220 and < 360)
        {
            warnings.Add(new("unitGuessed", $"Column {heading} states no unit, and was read as kelvin because its readings lie near {typical:0}. Set {field}.unit to overrule this."));
            return Units.Kelvin;
        }

        if (HeadingUnits.HasUnexplainedBrackets(column.Name))
            warnings.Add(new("unitDoubtful", $"The brackets in {heading} hold no known unit, so it was read as {(si == Units.Celsius ? "degrees C" : "W/m2")}. Set {field}.unit if that is wrong."));
        return si;
    }

    /// <summary>The median of a thinned sample.</summary>
    public static double Typical(ReadOnlySpan<double> values)
    {
        var sample = new List<double>();
        for (var row = 0; row < values.Length; row += 1 + (values.Length / 1000))
        {
            if (!double.IsNaN(values[row]))
                sample.Add(values[row]);
        }

        sample.Sort();
        return sample.Count > 0 ? sample[sample.Count / 2] : double.NaN;
    }

    // The bounds are far outside any wall test, heated ones included: beyond them lie open circuits and unlisted markers.
    private static void BlankImpossible(ChannelRole role, ReadingColumn column, double[] values, List<Warning> warnings)
    {
        var (lowest, highest, unit) = role.IsTemperature() ? (-90, 200, "degrees C") : (-20_000, 20_000, "W/m2");
        var (readings, impossible) = (0, 0);
        foreach (ref var value in values.AsSpan())
        {
            readings += double.IsNaN(value) ? 0 : 1;
            if (value < lowest || value > highest)
                (value, impossible) = (double.NaN, impossible + 1);
        }

        var finding = $"{impossible} of the {readings} readings in column {Place.Quote(column.Name)} lie outside {lowest} to {highest} {unit}";
        if (2 * impossible > readings)
            throw Fault("implausibleValues", $"{finding}. Check the column, unit and scale of channels.{role.Key()}.", column);
        if (impossible > 0)
            warnings.Add(new("impossibleValues", $"{finding}, and were taken as missing."));
    }

    private static ImportException Fault(string code, string message, ReadingColumn column) =>
        new(code, message) { Extensions = new Dictionary<string, object?> { ["column"] = column.Name } };
}
