namespace Wallflux.Domain.Inference;

/// <summary>
/// One Markov chain with two moves: a random walk shaped by robust adaptive Metropolis (Vihola 2012), and a jump drawn
/// independently of the current point. The caller evaluates each proposal, so that several chains can share a vector.
/// </summary>
internal sealed class MetropolisChain
{
    private const double TargetAcceptance = 0.234;

    // Jumps come from a Student t, whose heavy tails keep the chain from sticking where the target is wider than the guide.
    private const int JumpDegreesOfFreedom = 8;
    private readonly RandomStream random;
    private readonly double[] point, walkFactor, walk;
    private Gaussian guide;
    private double logDensity = double.NegativeInfinity, logProposalRatio, walkSquares;
    private int adaptations;
    private bool jumping;

    /// <summary>Starts from a point twice as dispersed as the guide, so that R-hat can tell whether chains have met.</summary>
    public MetropolisChain(Gaussian guide, RandomStream random)
    {
        (this.guide, this.random) = (guide, random);
        (point, walk, walkFactor) = (new double[guide.Dimension], new double[guide.Dimension], new double[guide.Factor.Length]);
        guide.Draw(random, point, widening: 2);
        Follow(guide);
    }

    public ReadOnlySpan<double> Point => point;

    /// <summary>Jumps proposed since the last <see cref="Follow"/>.</summary>
    public int Jumps { get; private set; }

    public int AcceptedJumps { get; private set; }

    /// <summary>Takes jumps from a new guide, and restarts the walk from its shape.</summary>
    public void Follow(Gaussian newGuide)
    {
        (guide, Jumps, AcceptedJumps) = (newGuide, 0, 0);
        for (var i = 0; i < walkFactor.Length; i++)
            walkFactor[i] = guide.Factor[i] * 2.38 / Math.Sqrt(point.Length);
    }

    /// <summary>Takes the start's density. An impossible start is replaced by the guide's mean, which the first possible proposal leaves.</summary>
    public void Begin(double startLogDensity)
    {
        if (double.IsFinite(startLogDensity))
            logDensity = startLogDensity;
        else
            guide.Mean.CopyTo(point);
    }

    public void Propose(Span<double> proposal, double jumpShare)
    {
        jumping = random.Uniform() < jumpShare;
        if (jumping)
            ProposeJump(proposal);
        else
            ProposeWalk(proposal);
    }

    public void Decide(ReadOnlySpan<double> proposal, double proposalLogDensity, bool adapt)
    {
        var acceptance = double.IsFinite(proposalLogDensity) ? Math.Exp(Math.Min(0, proposalLogDensity - logDensity + logProposalRatio)) : 0;
        var accepted = random.Uniform() < acceptance;
        if (accepted)
        {
            proposal.CopyTo(point);
            logDensity = proposalLogDensity;
        }

        if (jumping)
        {
            (Jumps, AcceptedJumps) = (Jumps + 1, AcceptedJumps + (accepted ? 1 : 0));
        }
        else if (adapt)
        {
            // Vihola's (1), as a rank-one change of the factor.
            var rate = Math.Min(1, point.Length * Math.Pow(++adaptations, -2.0 / 3));
            Cholesky.Update(walkFactor, walk, rate * (acceptance - TargetAcceptance) / walkSquares);
        }
    }

    private void ProposeJump(Span<double> proposal)
    {
        var product = 1.0;
        for (var i = 0; i < JumpDegreesOfFreedom / 2; i++)
            product *= random.Uniform();
        var chiSquared = -2 * Math.Log(product);
        var distance = guide.Draw(random, proposal, Math.Sqrt(JumpDegreesOfFreedom / chiSquared));
        logProposalRatio = 0.5 * (JumpDegreesOfFreedom + point.Length)
            * Math.Log((JumpDegreesOfFreedom + distance) / (JumpDegreesOfFreedom + guide.SquaredDistance(point)));
    }

    private void ProposeWalk(Span<double> proposal)
    {
        (walkSquares, logProposalRatio) = (0, 0);
        for (var i = 0; i < walk.Length; i++)
        {
            walk[i] = random.Normal();
            walkSquares += walk[i] * walk[i];
        }

        Cholesky.Multiply(walkFactor, walk);
        for (var i = 0; i < walk.Length; i++)
            proposal[i] = point[i] + walk[i];
    }
}
