using System.Runtime.Intrinsics;

namespace Adequa;

/// <summary>Adds up independent outages on evenly spaced levels, counted from no outage.</summary>
internal sealed class StepConvolution(double stepMw)
{
    // Deeper outages are dropped: they change no index, and would slow every step with denormal numbers.
    private const double Negligible = 1e-60;

    private double[] _probabilities = [1];
    private double[] _flows = [0];
    private double[] _nextProbabilities = [];
    private double[] _nextFlows = [];
    private int _count = 1;

    /// <summary>Adds a unit, given by its levels of available capacity.</summary>
    public void Add(CapacityLevel[] levels, double installedMw, Rounding rounding)
    {
        var shares = new List<(int Steps, double Probability, double Flow)>();
        foreach (var (mw, probability, flow) in levels)
        {
            double steps = (installedMw - mw) / stepMw;
            steps = Math.Abs(steps - Math.Round(steps)) * stepMw < 1e-9 ? Math.Round(steps) : steps;
            double deeper = steps - Math.Floor(steps);
            deeper = rounding == Rounding.Apportion ? deeper : rounding == Rounding.Down ? Math.Ceiling(deeper) : 0;
            shares.Add(((int)steps, probability * (1 - deeper), flow * (1 - deeper)));
            shares.Add(((int)steps + 1, probability * deeper, flow * deeper));
        }

        Add([.. shares.Where(share => share.Probability > 0)]);
    }

    public void Add(FarmOutput farm, Rounding rounding) =>
        Add([.. farm.OnSteps(stepMw, rounding).Select((probability, steps) => (steps, probability, 0.0)).Where(share => share.probability > 0)]);

    /// <summary>The levels of available capacity, rising.</summary>
    public CapacityLevel[] Levels(double installedMw)
    {
        var levels = new List<CapacityLevel>(_count);
        for (int steps = _count - 1; steps >= 0; steps--)
        {
            if (_probabilities[steps] > 0)
            {
                levels.Add(new CapacityLevel(installedMw - (steps * stepMw), _probabilities[steps], _flows[steps]));
            }
        }

        return [.. levels];
    }

    private void Add((int Steps, double Probability, double Flow)[] shares)
    {
        int count = _count + shares.Max(share => share.Steps);
        if (_nextProbabilities.Length < count)
        {
            (_nextProbabilities, _nextFlows) = (new double[count + (count / 2)], new double[count + (count / 2)]);
        }

        Array.Clear(_nextProbabilities, 0, count);
        Array.Clear(_nextFlows, 0, count);
        foreach (var (steps, probability, flow) in shares)
        {
            AddShifted(_nextProbabilities.AsSpan(steps, _count), _nextFlows.AsSpan(steps, _count), probability, flow);
        }

        (_probabilities, _nextProbabilities, _flows, _nextFlows, _count) = (_nextProbabilities, _probabilities, _nextFlows, _flows, count);
        while (_count > 1 && _probabilities[_count - 1] < Negligible)
        {
            _count--;
        }
    }

    private void AddShifted(Span<double> probabilities, Span<double> flows, double probability, double flow)
    {
        int index = 0;
        for (; index <= _count - Vector256<double>.Count; index += Vector256<double>.Count)
        {
            var before = Vector256.Create(_probabilities, index);
            (Vector256.Create<double>(probabilities[index..]) + (before * probability)).CopyTo(probabilities[index..]);
            (Vector256.Create<double>(flows[index..]) + ((Vector256.Create(_flows, index) * probability) + (before * flow))).CopyTo(flows[index..]);
        }

        for (; index < _count; index++)
        {
            probabilities[index] += _probabilities[index] * probability;
            flows[index] += (_flows[index] * probability) + (_probabilities[index] * flow);
        }
    }
}
