namespace Adequa;

/// <summary>
/// Two states whose rates follow series, by thinning: moves are proposed at the highest rate, and each is kept with the share of it
/// that holds then. The first state follows the stationary law of the first step's rates.
/// </summary>
internal sealed class VaryingRateWalker(Parameter failuresPerH, Parameter repairsPerH, double? discreteStepH)
{
    private readonly Parameter[] _rates = [failuresPerH, repairsPerH];
    private readonly double[] _highestPerH = [Math.Min(failuresPerH.Max, 1 / discreteStepH ?? double.MaxValue), Math.Min(repairsPerH.Max, 1 / discreteStepH ?? double.MaxValue)];

    public void Walk(int component, RandomStream stream, DemandYear year, double hours, OutageHistory history)
    {
        var (failures, repairs) = (failuresPerH.At(year.FirstRow), repairsPerH.At(year.FirstRow));
        int state = stream.NextUniform() * (failures + repairs) > repairs ? 1 : 0;
        if (state == 1)
        {
            history.Add(0, component, state);
        }

        for (double timeH = 0; (timeH = Propose(timeH, _highestPerH[state], stream.NextExponential())) < hours;)
        {
            if (stream.NextUniform() * _highestPerH[state] < _rates[state].At(year.FirstRow + year.StepAt(timeH % year.Hours)))
            {
                history.Add(timeH, component, state = 1 - state);
            }
        }
    }

    private double Propose(double timeH, double ratePerH, double exponential) => ratePerH == 0 ? double.PositiveInfinity
        : discreteStepH is { } stepH ? (Math.Round(timeH / stepH) + 1 + Math.Floor(exponential * ChainExits.GeometricScaleOf(ratePerH * stepH))) * stepH
        : timeH + (exponential / ratePerH);
}
