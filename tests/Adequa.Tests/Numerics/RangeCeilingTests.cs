using CsCheck;

namespace Adequa.Tests;

public class RangeCeilingTests
{
    [Fact]
    public void It_is_at_least_the_maximum_and_looks_no_further_than_a_block() => Expect.ForAll(Gen.Double[-5.0, 5.0].Array[1, 120], 30, values =>
    {
        var ceiling = new RangeCeiling(values);
        for (int first = 0; first < values.Length; first++)
        {
            for (int last = first; last < values.Length; last++)
            {
                Assert.InRange(ceiling.Over(first, last), values[first..(last + 1)].Max(), values[Math.Max(0, first - 7)..Math.Min(values.Length, last + 8)].Max());
            }
        }
    });
}
