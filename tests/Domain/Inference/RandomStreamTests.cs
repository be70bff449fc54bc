using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Tests.Inference;

public sealed class RandomStreamTests
{
    private const int Count = 20_000;

    [Fact]
    public void The_reference_generator_gives_the_published_sequence()
    {
        ulong[] published = [41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162];
        Assert.Equal(published, Xoshiro([1, 2, 3, 4]).Take(published.Length));
    }

    [Fact]
    public void A_stream_is_xoshiro256PlusPlus_seeded_by_SplitMix64()
    {
        // SplitMix64's published first outputs for the seed 1234567.
        ulong[] state = [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431];
        var random = new RandomStream(1234567);
        Assert.Equal(Xoshiro(state).Take(1000), Enumerable.Range(0, 1000).Select(_ => random.NextBits()));
    }

    [Fact]
    public void A_fork_does_not_depend_on_what_its_parent_has_drawn()
    {
        var used = new RandomStream(5);
        used.Normal();
        Assert.Equal(new RandomStream(5).Fork(3).NextBits(), used.Fork(3).NextBits());
    }

    [Fact]
    public void Forks_and_neighbouring_seeds_neither_overlap_nor_correlate()
    {
        RandomStream[] streams =
        [
            .. Enumerable.Range(0, 3).Select(seed => new RandomStream(seed))
                .SelectMany(root => new[] { root, root.Fork(0), root.Fork(1), root.Fork(0).Fork(1), root.Fork(1).Fork(0) }),
        ];
        double[][] draws = [.. streams.Select(stream => Sample(stream.Uniform))];
        Assert.Equal(streams.Length * Count, draws.SelectMany(values => values).Distinct().Count());
        for (var i = 0; i < draws.Length; i++)
            Assert.All(draws[..i], other => Assert.InRange(Correlation.Pearson(draws[i], other) * Math.Sqrt(Count), -4, 4));
    }

    [Fact]
    public void Draws_follow_their_distributions()
    {
        var random = new RandomStream(1);
        Assert.True(Kolmogorov.Accepts(Sample(random.Normal), x => Normal.CDF(0, 1, x)));
        Assert.True(Kolmogorov.Accepts(Sample(() => random.Uniform(2, 6)), x => (x - 2) / 4));
        Assert.True(Kolmogorov.Accepts(Sample(() => random.Index(7) + random.Uniform()), x => x / 7));
    }

    private static double[] Sample(Func<double> draw) => [.. Enumerable.Range(0, Count).Select(_ => draw())];

    private static IEnumerable<ulong> Xoshiro(ulong[] s)
    {
        while (true)
        {
            yield return ulong.RotateLeft(s[0] + s[3], 23) + s[0];
            s = [s[0] ^ s[1] ^ s[3], s[0] ^ s[1] ^ s[2], s[0] ^ s[2] ^ (s[1] << 17), ulong.RotateLeft(s[1] ^ s[3], 45)];
        }
    }
}
