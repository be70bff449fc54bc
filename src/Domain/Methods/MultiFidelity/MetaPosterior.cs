using System.Numerics.Tensors;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;
using Wallflux.Domain.Inference.Tempering;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>Builds the meta-model, refines its design around the posterior until its error no longer matters, and samples it.</summary>
internal sealed class MetaPosterior
{
    private const int Particles = 1024, SobolPoints = 48, HeldOutPoints = 256, TargetEss = 800, MostStepsPerChain = 30_000;

    // The share of the variance of a level's correction below which an input is left out of that level's process.
    private const double LeastIndex = 1e-5;

    // The root mean square error of one output in units of the other errors, in the basis that makes those independent.
    private const double NegligibleError = 0.1;

    private readonly BestWall wall;
    private readonly RandomStream random;
    private readonly EstimationContext context;

    /// <param name="designSizes">Of each round, for as long as another is needed.</param>
    public MetaPosterior(BestWall wall, int[] designSizes, int draws, RandomStream random, EstimationContext context)
    {
        (this.wall, this.random, this.context) = (wall, random, context);
        context.Report("screening the inputs", 0.25);
        Inputs = [.. Enumerable.Range(1, (int)Solver.Experiment.Finest).Select(level => Screen((Fidelity)level))];
        var (guide, design) = (wall.Guide, Spread(wall.Guide, designSizes[0]));
        for (Rounds = 1; ; Rounds++)
        {
            var (stage, from) = (Rounds == 1 ? "building the meta-model" : "refining the meta-model", 0.2 + 0.1 * Rounds);
            context.Report(stage, from);
            (Model, DesignSize) = (new(wall, design, Inputs, context.Parallelism), design.Length);
            var pool = new WalkerPool(() => new GuidedLikelihood(Model, new(Solver.Experiment, Solver.Structure), guide), context.Parallelism);
            var tempered = TemperedSampler.Run(pool, Particles, random.Fork(Rounds), power => context.Report(stage, from + 0.1 * power));
            var points = Shuffled(PointsOf(tempered.Cloud, guide));
            (HeldOutErrors, Evaluations) = (ErrorsAt(points), Evaluations + tempered.Evaluations);
            if (Rounds == designSizes.Length || (IsAccurate && WhitenedError < NegligibleError))
            {
                (Draws, MostProbable) = Sample(pool, tempered, guide, draws);
                HeldOutErrors = ErrorsAt(Shuffled(Draws));
                return;
            }

            // Points from the posterior follow its curves, and a space-filling third covers its surroundings.
            guide = Gaussian.FromSample([.. points.SelectMany(point => point)], Solver.Dimension) ?? guide;
            design = Shuffled([.. Spread(guide, designSizes[Rounds] / 3), .. points.Take(designSizes[Rounds] - designSizes[Rounds] / 3)]);
        }
    }

    /// <summary>For each level above the network, the scores that Sobol screening kept.</summary>
    public int[][] Inputs { get; }

    public MetaModel Model { get; }

    public int Rounds { get; }

    public int DesignSize { get; }

    /// <summary>The prior's scores, one chain after another.</summary>
    public double[][] Draws { get; }

    /// <summary>Nasser's (14): the draw of the greatest posterior density.</summary>
    public double[] MostProbable { get; }

    /// <summary>The meta-model less the finest level, at posterior draws that are not in its design; W/m2.</summary>
    private double[][] HeldOutErrors { get; }

    public long Evaluations { get; private set; }

    public bool IsAccurate => Enumerable.Range(0, Solver.Experiment.Plates.Length).Select(Accuracy).All(plate => plate.RootMeanSquare < plate.MeasurementNoise);

    private WallSolver Solver => wall.Solver;

    private double WhitenedError => Math.Sqrt(HeldOutErrors.Average(error => TensorPrimitives.SumOfSquares<double>(wall.Errors.Whiten(error)) / error.Length));

    public MetaModelAccuracy Accuracy(int plate)
    {
        double Mean(Func<int, double> ofOutput) => Solver.Experiment.MeanOverTime(plate, ofOutput);
        return new(
            Solver.Experiment.Plates[plate],
            Math.Sqrt(Mean(ErrorVariance)),
            Mean(j => HeldOutErrors.Average(error => Math.Abs(error[j]))),
            Mean(j => Math.Sqrt(wall.Errors.Variances(j).Flux + wall.Errors.Variances(j).Temperatures)));
    }

    public double ErrorVariance(int output) => HeldOutErrors.Average(error => error[output] * error[output]);

    private static double[][] PointsOf(PointCloud cloud, Gaussian guide) =>
        [.. Enumerable.Range(0, cloud.Count).Select(point => GuidedLikelihood.ToWall(guide, Enumerable.Range(0, cloud.Dimension).Select(i => cloud[point, i])))];

    private double[][] Shuffled(double[][] points) => [.. points.OrderBy(_ => random.NextBits())];

    private double[][] Spread(Gaussian guide, int count) =>
        [.. LatinHypercube.Scores(count, guide.Dimension, random).Select(scores => GuidedLikelihood.ToWall(guide, scores))];

    private static double[][] Differences(double[][] left, double[][] right) => [.. left.Zip(right, (a, b) => a.Zip(b, (x, y) => x - y).ToArray())];

    private double[][] ErrorsAt(double[][] points)
    {
        double[][] some = [.. points.Take(HeldOutPoints)];
        return Differences(Model.Predict(Solver, some), Solver.Solve(Solver.Experiment.Finest, some));
    }

    private int[] Screen(Fidelity level)
    {
        double[][] Correction(double[][] points) => [.. Differences(Solver.Solve(level, points), Solver.Solve(level - 1, points)).Select(wall.Errors.Whiten)];
        double[][] Independent() =>
        [
            .. LatinHypercube.Scores(SobolPoints, Solver.Dimension, random)
                .Select(scores => scores.Select((score, i) => wall.Guide.Mean[i] + Math.Sqrt(wall.Guide.Covariance(i, i)) * score).ToArray()),
        ];
        var indices = SobolIndices.Total(Correction, Independent(), Independent());
        return [.. Enumerable.Range(0, indices.Length).Where(i => indices[i] > LeastIndex)];
    }

    private (double[][] Draws, double[] MostProbable) Sample(WalkerPool pool, TemperedPosterior start, Gaussian guide, int draws)
    {
        context.Report("sampling", 0.7);
        var (chains, perChain) = (new LaneChains(pool, start, random.Fork(0)), (draws + LaneChains.Count - 1) / LaneChains.Count);
        var cloud = chains.Sample(perChain, TargetEss, MostStepsPerChain, done => context.Report("sampling", double.Lerp(0.7, 0.98, done)));
        Evaluations += chains.Evaluations;
        var points = PointsOf(cloud, guide);
        var best = Enumerable.Range(0, cloud.Count).MaxBy(point => cloud.LogLikelihoods[point] - Enumerable.Range(0, cloud.Dimension).Sum(i => cloud[point, i] * cloud[point, i]) / 2);
        return ([.. points.Index().OrderBy(point => point.Index % LaneChains.Count).Select(point => point.Item)], points[best]);
    }
}
