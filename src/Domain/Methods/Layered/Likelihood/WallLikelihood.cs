using System.Runtime.CompilerServices;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;
using Wallflux.Domain.Methods.Priors;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>
/// The likelihood of the plates' block means. The unknown initial state enters the flux linearly, so it is integrated out: each of its
/// directions is a column beside the residual, and one small Cholesky factor of the whitened columns gives the result.
/// </summary>
internal sealed class WallLikelihood : ILaneLikelihood
{
    // The past may have been calmer or wilder than the record suggests.
    private const double PastSpread = 0.4;

    private const int DailyColumns = 4;

    private readonly RecordDigest digest;
    private readonly PlateNoise[] noise;
    private readonly LaneBuffer rows, loadings, gram, flux;
    private readonly ResistanceShear? shear;
    private readonly int columns;

    // Errors that come back every day, as from a radiator's timer or sun in the room, never average out.
    private readonly LogRange dailyErrorSize;

    private Lanes insidePast, outsidePast, dailyError;

    public WallLikelihood(RecordDigest digest, WallPrior prior)
    {
        (this.digest, Wall) = (digest, new(digest, prior));
        columns = DailyColumns + digest.Plates[0].SunVariations.Length + digest.Temperatures.StateErrors.Sum(error => error.Inside.Length + error.Outside.Length) + 1;
        noise = [.. digest.Plates.Select((plate, p) => new PlateNoise(plate, columns, p == 0 ? digest.UnexplainedFlux : 0))];

        // Heating multiplies the flux, but not the room's disturbances.
        dailyErrorSize = LogRange.Around((digest.HeatingStart is null ? 0.015 : 0.003) * digest.Plates[0].Size, 1);
        var blocks = LaneProducts.Padded(digest.Plates.Max(plate => plate.Count), 8);
        (rows, loadings, gram, flux) = (new(blocks * columns), new(digest.Bank.Count * columns), new(columns * columns), new(blocks));

        var scores = new ScoreReader(new Lanes[32 + 5 * prior.LayerCount]);
        ReadNoise(ref scores);
        var straight = scores.Taken;
        Wall.Read(ref scores);
        (Dimension, CurvedDimension) = (scores.Taken, scores.Taken - straight);

        // A described wall may have layers too well known to slide.
        shear = prior.Structure.ReportsParts ? new(Wall, CurvedDimension) : null;
    }

    public int Dimension { get; }

    public int CurvedDimension { get; }

    /// <summary>The walls last read.</summary>
    public WallModel Wall { get; }

    /// <summary>Sets <see cref="Wall"/> without solving anything.</summary>
    /// <returns>The part of the log likelihood that does not come from the record.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Read(ReadOnlySpan<Lanes> point)
    {
        var scores = new ScoreReader(point);
        ReadNoise(ref scores);
        return shear?.Read(point[scores.Taken..]) ?? Wall.Read(ref scores);
    }

    /// <summary>Sets <see cref="Wall"/> from the prior's own scores, which differ a little from the coordinates that are sampled.</summary>
    public void ReadPrior(ReadOnlySpan<Lanes> point)
    {
        var scores = new ScoreReader(point[^CurvedDimension..]);
        Wall.Read(ref scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes LogLikelihood(ReadOnlySpan<Lanes> scores)
    {
        var (known, deviance) = (Read(scores), Lanes.Zero);
        Wall.Solve();
        gram.Span.Clear();
        for (var p = 0; p < noise.Length; p++)
        {
            deviance += Whiten(p) + All(digest.Plates[p].Count * Math.Log(Math.Tau));
            LaneProducts.AddGram(rows.Span[..(digest.Plates[p].Count * columns)], columns, gram.Span);
        }

        return known - 0.5 * (deviance + IntegrateOutStates());
    }

    /// <summary>The likeliest size of each daily error and state error, for the walls last evaluated.</summary>
    public Lanes[] StateErrors()
    {
        var factor = gram.Span;
        var sizes = factor.Slice((columns - 1) * columns, columns - 1).ToArray();
        for (var j = sizes.Length - 1; j >= 0; j--)
        {
            for (var i = j + 1; i < sizes.Length; i++)
                sizes[j] -= factor[i * columns + j] * sizes[i];
            sizes[j] /= factor[j * columns + j];
        }

        return sizes;
    }

    /// <summary>Measured less modelled flux in each block, for the walls last evaluated.</summary>
    /// <param name="plate">A digest of a fitted plate, over any blocks.</param>
    public Lanes[] Residuals(PlateDigest plate, Lanes[] stateErrors)
    {
        var blocks = LaneProducts.Padded(plate.Count, 8);
        var table = new Lanes[blocks * columns];
        Tabulate(plate, table, new Lanes[blocks]);
        return Subtract(table, plate.Count, [.. new Lanes[DailyColumns], .. stateErrors[DailyColumns..]]);
    }

    /// <summary>The residuals as the noise model standardises them: independent, with unit variance, if the model holds.</summary>
    public Lanes[] Innovations(int plate, Lanes[] stateErrors)
    {
        Whiten(plate);
        return Subtract(rows.Span, digest.Plates[plate].Count, stateErrors);
    }

    private Lanes[] Subtract(ReadOnlySpan<Lanes> table, int count, Lanes[] stateErrors)
    {
        var left = new Lanes[count];
        for (var t = 0; t < count; t++)
        {
            left[t] = table[(t + 1) * columns - 1];
            for (var j = 0; j < stateErrors.Length; j++)
                left[t] -= stateErrors[j] * table[t * columns + j];
        }

        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadNoise(ref ScoreReader scores)
    {
        foreach (var plate in noise)
            plate.Read(ref scores);
        (insidePast, outsidePast) = (Exp(PastSpread * scores.Next()), Exp(PastSpread * scores.Next()));
        dailyError = dailyErrorSize.At(scores.Next());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Whiten(int p)
    {
        var plate = digest.Plates[p];
        Tabulate(plate, rows.Span, flux.Span[..LaneProducts.Padded(plate.Count, 8)]);
        return noise[p].Whiten(rows.Span, flux.Span, Wall.StoredHeatVariance(p));
    }

    /// <summary>A row for each block: the first plate's daily errors, the flux from each of the sun's variations and each state error, then the residual without them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tabulate(PlateDigest plate, Span<Lanes> table, Span<Lanes> modelled)
    {
        const int tile = LaneProducts.Tile;
        ReadOnlySpan<Lanes> coefficients = Wall.Coefficients(plate);
        var (errors, terms, column) = (digest.Temperatures.StateErrors, digest.Bank.Terms, DailyColumns);
        foreach (var variation in plate.SunVariations)
        {
            LaneProducts.Multiply(variation, coefficients.Slice(terms, terms), modelled);
            for (var t = 0; t < plate.Count; t++)
                table[t * columns + column] = modelled[t] * Wall.SunRise;
            column++;
        }

        for (var e = 0; e < errors.Length; e++)
        {
            var first = column;
            column = Load(errors[e].Inside, coefficients[1..terms], insidePast, column);
            column = Load(errors[e].Outside, coefficients[(terms + 1)..(2 * terms)], outsidePast, column);
            var decays = plate.Decays[e];
            for (var t = 0; t < decays.Length; t++)
            {
                for (var j = first; j < column; j += tile)
                    LaneProducts.MultiplyTile(decays[t], decays[t].Length / tile, loadings.Span[j..], table[(t * tile * columns + j)..], columns);
            }
        }

        LaneProducts.Multiply(plate.Responses, coefficients, modelled);
        var steady = Wall.SteadyFlux(plate);
        var daily = plate == digest.Plates[0] ? dailyError : Lanes.Zero;
        for (var t = 0; t < plate.Count; t++)
        {
            var row = table.Slice(t * columns, columns);
            for (var j = 0; j < DailyColumns; j++)
                row[j] = plate.DailyWaves[t * DailyColumns + j] * daily;
            row[^1] = All(plate.Observed[t]) - modelled[t] - steady;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Load(double[][] directions, ReadOnlySpan<Lanes> coefficients, Lanes size, int column)
    {
        var table = loadings.Span;
        foreach (var direction in directions)
        {
            for (var k = 0; k < coefficients.Length; k++)
                table[k * columns + column] = direction[k] * size * coefficients[k];
            column++;
        }

        return column;
    }

    /// <summary>Factors the Gram matrix, with the state errors' unit prior on its diagonal, and returns what they add to the deviance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes IntegrateOutStates()
    {
        var factor = gram.Span;
        var determinant = Lanes.One;
        for (var j = 0; j < columns - 1; j++)
        {
            var pivotRow = factor.Slice(j * columns, j);
            var pivot = Sqrt(factor[j * columns + j] + Lanes.One - SumOfSquares(pivotRow));
            var inverse = Lanes.One / pivot;
            (factor[j * columns + j], determinant) = (pivot, determinant * pivot);
            for (var i = j + 1; i < columns; i++)
            {
                var row = factor.Slice(i * columns, j + 1);
                var sum = row[j];
                for (var k = 0; k < pivotRow.Length; k++)
                    sum -= row[k] * pivotRow[k];
                row[j] = sum * inverse;
            }
        }

        return 2 * Log(determinant) + factor[^1] - SumOfSquares(factor[^columns..^1]);
    }
}
