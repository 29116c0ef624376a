using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>A branch at the present point of an <see cref="AcProgram"/>. It has one limit on its current, or two on the power at its ends, or none.</summary>
internal struct BranchTerms
{
    public AcBranch Branch;
    public BranchPoint Power;
    public BranchPoint Current;
    public BranchSlope FirstSlope;
    public BranchSlope SecondSlope;
    public double PerLimitSquared;
    public int FirstLimit;
    public int LimitCount;

    /// <summary>Picks P and Q at one end out of the four powers.</summary>
    public static Vector256<double> End(int end) => end == 0 ? Vector256.Create(1.0, 1, 0, 0) : Vector256.Create(0.0, 0, 1, 1);
}
