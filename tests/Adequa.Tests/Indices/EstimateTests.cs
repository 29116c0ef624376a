namespace Adequa.Tests;

public class EstimateTests
{
    [Theory]
    [InlineData(1293.456, 12.7, null, "1293 ± 13")]
    [InlineData(10.4841, 0.0732, null, "10.484 ± 0.073")]
    [InlineData(5_012_345.0, 52_345.0, null, "5012000 ± 52000")]
    [InlineData(0.00119461, 0.00000831, null, "0.0011946 ± 0.0000083")]
    [InlineData(3.2123e-7, 4.1e-8, null, "3.21e-7 ± 4.1e-8")]
    [InlineData(9.39417549, null, null, "9.39418")]
    [InlineData(8760.0, 0.0, null, "8760")]
    [InlineData(0.0, 0.0, null, "0")]
    [InlineData(0.0, 0.0, 0.02621, "≤ 0.027")]
    [InlineData(1170.26, null, 1181.01, "1170 [1170, 1182]")]
    public void Only_meaningful_digits_are_printed(double value, double? error, double? upper, string expected) =>
        Assert.Equal(expected + " h", new Estimate(value, "h") { StandardError = error, Lower = upper is null ? null : value, Upper = upper }.ToString());
}
