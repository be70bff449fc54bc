using System.Numerics;
using System.Numerics.Tensors;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Quadrupoles;

internal sealed record Unknown(string Name, string Unit, Prior Prior)
{
    public static Unknown Resistance(string name, double typical) => new(name, "m2K/W", Prior.LogNormal(typical, 2));

    public static Unknown Effusivity(string name, double typical, double spread = 2) => new(name, "J/m2Ks^0.5", Prior.LogNormal(typical, spread));
}

/// <summary>One of the paper's direct models: a plate's flux as a function of resistances and effusivities.</summary>
/// <param name="Flux">Up to a constant, since only changes are fitted.</param>
/// <param name="Resistance">The resistance that the model is meant to find.</param>
internal sealed record FluxModel(FluxRows Rows, Unknown[] Unknowns, Func<double[], double[]> Flux, Func<double[], double> Resistance)
{
    // No test is long enough for heat to cross a layer whose RC is two months, so it is as good as endless.
    private const double EndlessSeconds = 60 * 86400;

    /// <summary>The shape of the flux left by the wall's unknown state at the record's start, where it is fitted too.</summary>
    private Func<double[], double[]>? Transient { get; init; }

    /// <summary>Models A, B, C and the semi-infinite backing, as a function of the layers behind the insulation.</summary>
    public static Func<Layer[], FluxModel> Inner(HeatedTest test, QuadrupoleOptions options)
    {
        var (baseline, resumed) = (test.Start - test.Samples(1), test.Start + test.Samples(options.SkipMinutes / 60));
        var rows = new FluxRows(test, ChannelRole.InteriorHeatFlux, [test.Inside, test.Back ?? test.Inside], i => i >= resumed || (i >= baseline && i < test.Start));
        var flux = options.Inputs == QuadrupoleInputs.PowerFit ? FromPowerFit(test, rows) : FromReadings(test, rows);
        Unknown[] unknowns = [Unknown.Resistance("r1", 0.06), Unknown.Effusivity("b1", 400), Unknown.Resistance("r2", 2), Unknown.Effusivity("b2", 30)];
        var endless = test.Model == QuadrupoleModel.SemiInfinite;
        return backing => new(
            rows,
            endless ? [.. unknowns, Unknown.Effusivity("bInfinite", 1000, 0.5)] : unknowns,
            p => flux([Layer.Film(test.InnerFilm), LayerOf(p[0], p[1]), LayerOf(p[2], p[3]), .. endless ? [LayerOf(Math.Sqrt(EndlessSeconds) / p[4], p[4])] : backing, Layer.Film(test.OuterFilm)]),
            p => p[0] + p[2]);
    }

    /// <summary>Model D: the outer layer, with no heat crossing its inner face.</summary>
    public static FluxModel Outer(HeatedTest test, ChannelRole outside)
    {
        // The heating sends heat through that face, so it is left out where enough was logged before it.
        var (first, end) = (test.Samples(2), test.HoursLoggedBefore(ChannelRole.ExteriorHeatFlux) >= 18 ? test.Start : test.Record.Count);
        var rows = new FluxRows(test, ChannelRole.ExteriorHeatFlux, [outside], i => i >= first && i < end);
        var response = rows.ResponseTo(Series.Bridged(test.Record[outside]));
        double Admittance(double[] p, double s)
        {
            var wall = Quadrupole.Of([Layer.Film(test.OuterFilm), LayerOf(p[0], p[1])], s);
            return -(wall.C / wall.A).Real;
        }

        return new(rows, [Unknown.Resistance("r3", 0.25), Unknown.Effusivity("b3", 1000)], p => response(s => Admittance(p, s)), p => p[0])
        {
            Transient = p => [.. rows.Seconds.Select(t => Math.Exp((rows.Seconds[0] - t) / SettlingSeconds(LayerOf(p[0], p[1]), test.OuterFilm)))],
        };
    }

    public static Layer LayerOf(double resistance, double effusivity) => new(resistance, resistance * effusivity * effusivity);

    /// <summary>The slowest time constant of a layer that is insulated on one face; approximate with a film on the other.</summary>
    public static double SettlingSeconds(Layer layer, double film) => layer.Capacity * (4 * layer.Resistance / (Math.PI * Math.PI) + film);

    public double[] ValuesAt(ReadOnlySpan<double> scores) => [.. scores.ToArray().Select((score, i) => Unknowns[i].Prior.ValueAt(score))];

    /// <summary>Measured less modelled flux in the first rows, without the best constant and transient.</summary>
    public double[] Misfit(double[] values, int count)
    {
        var misfit = Centred([.. Flux(values).Take(count).Select((flux, i) => Rows.Measured[i] - flux)]);
        if (Transient is not null)
        {
            var shape = Centred(Transient(values)[..count]);
            TensorPrimitives.MultiplyAdd<double>(shape, -TensorPrimitives.Dot<double>(shape, misfit) / TensorPrimitives.SumOfSquares<double>(shape), misfit, misfit);
        }

        return misfit;
    }

    private static double[] Centred(double[] values)
    {
        TensorPrimitives.Subtract<double>(values, values.Average(), values);
        return values;
    }

    private static Func<Layer[], double[]> FromReadings(HeatedTest test, FluxRows rows)
    {
        var inner = rows.ResponseTo(Series.Bridged(test.Record[test.Inside]));
        var back = test.Back is { } role ? rows.ResponseTo(Series.Bridged(test.Record[role])) : null;
        return layers =>
        {
            var flux = inner(s => Quadrupole.Of(layers, s).InnerAdmittance.Real);
            if (back is not null)
                TensorPrimitives.Subtract<double>(flux, back(s => Quadrupole.Of(layers, s).Transmittance.Real), flux);
            return flux;
        };
    }

    private static Func<Layer[], double[]> FromPowerFit(HeatedTest test, FluxRows rows)
    {
        var step = test.Record.StepSeconds;
        double[] Rise(ChannelRole role) => HeatingStart.Rise(Series.Bridged(test.Record[role]), test.Start, step)[test.Start..];
        var (inner, back) = (PowerSeries.Roots(Rise(test.Inside), step), test.Back is { } behind ? PowerSeries.Polynomial(Rise(behind), step) : null);
        Complex Flux(Quadrupole wall, Complex s) => wall.InnerAdmittance * inner.Transform(s) - wall.Transmittance * (back?.Transform(s) ?? 0);
        return layers => DeHoog.Invert(s => Flux(Quadrupole.Of(layers, s), s), rows.Seconds);
    }
}
