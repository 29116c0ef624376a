using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Adequa.Tests;

public class RandomStreamTests
{
    [Fact]
    public void Exponential_draws_follow_their_law_into_the_tail()
    {
        // Narrow bins see the layers' overhangs; the last ones lie beyond the ziggurat's base.
        const int Draws = 20_000_000;
        const double Width = 0.02;
        var counts = new double[551];
        var stream = new RandomStream(1, 2);
        for (int draw = 0; draw < Draws; draw++)
        {
            counts[Math.Min(counts.Length - 1, (int)(stream.NextExponential() / Width))]++;
        }

        double chiSquared = counts.Select((count, bin) =>
        {
            double expected = Draws * (Math.Exp(-bin * Width) - (bin == counts.Length - 1 ? 0 : Math.Exp(-(bin + 1) * Width)));
            return (count - expected) * (count - expected) / expected;
        }).Sum();
        Assert.InRange(ChiSquared.CDF(counts.Length - 1, chiSquared), 1e-4, 1 - 1e-4);
    }

    [Fact]
    public void Neighbouring_seeds_years_and_names_are_uncorrelated()
    {
        const int Years = 200_000;
        static double[] FirstDraws(long seed, int offset, string name) =>
            [.. Enumerable.Range(offset, Years).Select(year => new RandomStream(RandomStream.YearKey(seed, year), RandomStream.NameKey(name)).NextUniform())];

        double[] draws = FirstDraws(1, 0, "G12");
        Assert.Equal(0.5, draws.Mean(), 4 / Math.Sqrt(12.0 * Years));
        Assert.All(
            new[] { FirstDraws(2, 0, "G12"), FirstDraws(1, 1, "G12"), FirstDraws(1, 0, "G13"), FirstDraws(1, 0, "G21"), FirstDraws(0, 1, "G12") },
            other => Assert.Equal(0, Correlation.Pearson(draws, other), 4 / Math.Sqrt(Years)));
    }
}
