namespace Adequa;

/// <summary>
/// The columns with which a <see cref="CurtailmentProgram"/> uses offers: one for each, and one for each link's backward flow,
/// so that a crossing has a cost either way. They follow the links' own columns, and rest at zero until they are opened.
/// </summary>
internal sealed class OfferStage(BusBalance buses, Link[] links, int firstLink)
{
    private readonly int _firstOffer = firstLink + links.Length;
    private readonly int _firstBackward = firstLink + links.Length + buses.Offers.Length;
    private readonly int _linkCount = buses.Offers.Length > 0 ? links.Length : 0;
    private readonly double[] _costs = new double[firstLink + (2 * links.Length) + buses.Offers.Length];

    public int ColumnCount => buses.Offers.Length + _linkCount;

    /// <param name="row">With the links' own columns filled.</param>
    /// <param name="factorOfBus">The row's factor on each bus's injection. Null counts an offer as load.</param>
    public void FillRow(Span<double> row, double[]? factorOfBus)
    {
        for (int offer = 0; offer < buses.Offers.Length; offer++)
        {
            row[_firstOffer + offer] = buses.Offers[offer].Sign * (factorOfBus?[buses.Offers[offer].Bus] ?? -1);
        }

        for (int link = 0; link < _linkCount; link++)
        {
            row[_firstBackward + link] = -row[firstLink + link];
        }
    }

    /// <summary>Sets their bounds, and makes their cost the objective.</summary>
    public void Open(DualSimplex simplex)
    {
        double dearest = 1;
        foreach (ref readonly var offer in buses.Offers.AsSpan())
        {
            dearest = Math.Max(dearest, Math.Abs(offer.Cost));
        }

        for (int offer = 0; offer < buses.Offers.Length; offer++)
        {
            (simplex.Upper[_firstOffer + offer], _costs[_firstOffer + offer]) = (buses.Offers[offer].MostMw, buses.Offers[offer].Cost / dearest);
        }

        for (int link = 0; link < _linkCount; link++)
        {
            (simplex.Upper[_firstBackward + link], simplex.Lower[firstLink + link]) = (-simplex.Lower[firstLink + link], 0);
            _costs[firstLink + link] = _costs[_firstBackward + link] = 1 / dearest;
        }

        simplex.SetCosts(_costs.AsSpan(0, simplex.ColumnCount));
    }

    /// <summary>Adds a solution's offers to the buses' generation, and its backward flows to the links'.</summary>
    public void Read(ReadOnlySpan<double> values, double[] linkFlowsMw)
    {
        for (int index = 0; index < buses.Offers.Length; index++)
        {
            ref var offer = ref buses.Offers[index];
            buses.GenerationMw[offer.Bus] += offer.Sign * values[_firstOffer + index];
            offer.Mw = Math.Clamp(values[_firstOffer + index], 0, offer.MostMw);
        }

        for (int link = 0; link < _linkCount; link++)
        {
            linkFlowsMw[link] -= values[_firstBackward + link];
        }
    }
}
