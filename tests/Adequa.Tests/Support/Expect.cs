using CsCheck;

namespace Adequa.Tests;

internal static class Expect
{
    /// <summary>Within some standard errors, plus a share for the error of the reference itself.</summary>
    public static void Near(double expected, Estimate estimate, double standardErrors = 4, double share = 0) =>
        Assert.InRange(estimate.Value, expected - Allowance(expected, estimate, standardErrors, share), expected + Allowance(expected, estimate, standardErrors, share));

    public static void Relative(double expected, double actual, double share) => Assert.Equal(expected, actual, Math.Abs(expected) * share);

    /// <summary>The errors of a refusal, one on each line.</summary>
    public static string Refused(Func<object> action, params string[] parts)
    {
        string message = Assert.Throws<InvalidInputException>(action).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
        return message;
    }

    public static void Warned(IEnumerable<Problem> warnings, string part) => Assert.Contains(warnings, warning => warning.ToString().Contains(part));

    /// <summary>Checks a property on cases drawn from one fixed stream. A failure names the case's number.</summary>
    public static void ForAll<T>(Gen<T> generator, int cases, Action<T> check)
    {
        int factor = int.TryParse(Environment.GetEnvironmentVariable("ADEQUA_PROPERTY_FACTOR"), out int asked) ? asked : 1;
        var random = new PCG(1, 2026);
        for (int number = 0; number < cases * factor; number++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                check(value);
            }
            catch (Exception error) when (error is not Xunit.Sdk.SkipException)
            {
                throw new InvalidOperationException($"Case {number} fails.", error);
            }
        }
    }

    public static void ForAll(int cases, Action<Random> check) => ForAll(Gen.Int, cases, seed => check(new Random(seed)));

    private static double Allowance(double expected, Estimate estimate, double standardErrors, double share) =>
        (standardErrors * estimate.StandardError.Value) + (share * Math.Abs(expected));
}
