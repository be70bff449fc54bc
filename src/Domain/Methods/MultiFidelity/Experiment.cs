using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>The record as the models see it: smoothed surface temperatures run through the filters, and the fluxes as block means.</summary>
internal sealed class Experiment
{
    private const double LeastNoise = 0.002, LeastStep = 120, PlateSettlingSeconds = 600, OpeningSeconds = 1800, RiseSeconds = 6 * 3600;
    private const int MostSamples = 4500, BlocksInRecord = 56, LeastBlocks = 8;

    private readonly bool[] complete;

    public Experiment(Survey survey, MultiFidelityOptions options, CancellationToken cancellation)
    {
        (Survey, Finest, Profile) = (survey, options.Finest(survey.Protocol), options.InitialProfile);
        Plates = PlatesOf(survey, options);
        var (heated, factor) = (HeatingStart.Of(survey), Math.Max(1, (int)Math.Max(LeastStep / survey.Record.StepSeconds, Math.Ceiling((double)survey.Record.Count / MostSamples))));

        // The heating must begin on an edge of the coarser grid.
        var (skipped, count) = (heated % factor, (survey.Record.Count - heated % factor) / factor * factor);
        (Record, Heated) = (survey.Record.Slice(skipped, count).Coarsened(factor), heated / factor);
        ChannelRole[] used = [.. Plates, ChannelRole.InteriorSurfaceTemperature, ChannelRole.ExteriorSurfaceTemperature];
        complete = [.. Enumerable.Range(0, Record.Count).Select(i => used.All(role => double.IsFinite(Record[role][i])))];
        Blocks = [.. Spans().Where(span => Samples(span).Any())];
        if (Blocks.Length < LeastBlocks || Blocks[^1].First < Heated)
            throw new UnusableDataException("recordTooShort", "Too few samples hold every channel once the heating has begun. Heat and log for longer, or fit one plate with the option fluxes.");

        Bank = new(Record.StepSeconds / 2);
        Inside = Smooth(ChannelRole.InteriorSurfaceTemperature, hasSlope: true, HeatingRoughness, cancellation);

        // Weather is rough. A smooth prior would erase swings that the outer plate sees, and deny having done so.
        Outside = Smooth(ChannelRole.ExteriorSurfaceTemperature, hasSlope: false, _ => 1, cancellation);
        Measured = [.. Plates.SelectMany(plate => Blocks.Select(block => Samples(block).Average(i => Record[plate][i])))];
        (InsideRows, OutsideRows) = (Grouped(FromRest(Inside.Mean)), Grouped(FromRest(Outside.Mean)));
        RiseRows = Grouped(Filter(HeatingStart.Rise(Inside.Mean, Heated, Record.StepSeconds), _ => 0));
        StepRows = Grouped(Filter([.. complete.Select(_ => 1.0)], _ => 0));
        if (Finest == Fidelity.ThreeDimensional)
            Lateral = new(new(survey.Protocol.Shape, survey.Protocol.Size!.Value), Bank, outsideIsAir: false);
        Opening = new(Inside.Mean[0] - Outside.Mean[0], OpeningFlux(ChannelRole.InteriorHeatFlux), OpeningFlux(ChannelRole.ExteriorHeatFlux));
    }

    public static ChannelRole[] PlatesOf(Survey survey, MultiFidelityOptions options) =>
        DataNeeds.Plates(survey.Record, Boundaries.Of(survey.Record), options.Fluxes, hours: 3, samples: 24);

    public Survey Survey { get; }

    public Fidelity Finest { get; }

    public InitialProfile Profile { get; }

    public PolynomialProfile Opening { get; }

    public ChannelRole[] Plates { get; }

    /// <summary>On a grid that may be coarser than the survey's.</summary>
    public WallRecord Record { get; }

    /// <summary>The first heated sample. Those before it are the stabilisation phase.</summary>
    public int Heated { get; }

    public (int First, int End)[] Blocks { get; }

    /// <summary>The mean flux in each block, one plate after another. Every model's outputs are laid out alike.</summary>
    public double[] Measured { get; }

    public FilterBank Bank { get; }

    public LateralFlow? Lateral { get; }

    public GaussianSmoother Inside { get; }

    public GaussianSmoother Outside { get; }

    public double[] InsideRows { get; }

    public double[] OutsideRows { get; }

    public double[] RiseRows { get; }

    public double[] StepRows { get; }

    public IEnumerable<int> Samples((int First, int End) block) => Enumerable.Range(block.First, block.End - block.First).Where(i => complete[i]);

    /// <summary>The middle of a block, in hours since the heating began.</summary>
    public double HoursAt(int block) => ((Blocks[block].First + Blocks[block].End) / 2.0 - Heated) * Record.StepSeconds / 3600;

    /// <summary>The mean over a plate's outputs, each weighted by its block's length.</summary>
    public double MeanOverTime(int plate, Func<int, double> ofOutput) =>
        Blocks.Select((block, i) => (block.End - block.First) * ofOutput(plate * Blocks.Length + i)).Sum() / Blocks.Sum(block => block.End - block.First);

    /// <param name="initial">The state of the filter of each rate.</param>
    public double[][] Filter(double[] series, Func<double, double> initial) =>
        FilteredSeries.Means(Bank, series, Record.StepSeconds, [.. Bank.Rates.ToArray().Select(initial)], Blocks, complete);

    /// <summary>With the wall in the steady state of the first sample.</summary>
    public double[][] FromRest(double[] series) => Filter(series, _ => series[0]);

    private double[] Grouped(double[][] rows) => LaneProducts.Group(rows.Length, Bank.Terms, (i, k) => rows[i][k]);

    // Blocks start short when the heating begins, and lengthen as the flux settles.
    private IEnumerable<(int First, int End)> Spans()
    {
        var (longest, settling) = ((Record.Count + BlocksInRecord - 1) / BlocksInRecord, (int)Math.Ceiling(PlateSettlingSeconds / Record.StepSeconds));

        // The sample before the heating is left out, since the heater's clock need not be the logger's.
        for (var first = (Heated - 1) % longest; first + longest < Heated && Heated > 0; first += longest)
            yield return (first, first + longest);
        for (int first = Heated + settling, length; first < Record.Count; first += length)
        {
            length = Math.Clamp((first - Heated) / 2, 1, longest);
            yield return (first, Math.Min(first + length, Record.Count));
        }
    }

    // The inner surface bends sharply when the heating begins, and ever less afterwards.
    private double HeatingRoughness(int sample) => sample < Heated - 2 ? 1 : 1 + Math.Pow(RiseSeconds / (Math.Max(sample - Heated, 1) * Record.StepSeconds), 2);

    private GaussianSmoother Smooth(ChannelRole role, bool hasSlope, Func<int, double> roughness, CancellationToken cancellation) =>
        new(Series.Bridged(Record[role]), Math.Max(Series.Noise(Record[role]), LeastNoise), hasSlope, [.. Enumerable.Range(0, Record.Count).Select(roughness)], cancellation);

    private double OpeningFlux(ChannelRole plate)
    {
        var window = Math.Min((int)Math.Ceiling(OpeningSeconds / Record.StepSeconds), plate == ChannelRole.InteriorHeatFlux ? Heated : Record.Count);
        return Plates.Contains(plate) ? Series.Mean(Record[plate][..window]) : double.NaN;
    }
}
