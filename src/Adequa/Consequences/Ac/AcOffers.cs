namespace Adequa;

/// <summary>
/// Offers in an AC network. Stores give only in a state that would shed load, at a cost too small to compete with it.
/// They take only in a state that serves all load, with shedding ruled out.
/// </summary>
internal sealed class AcOffers(AcModel model, AcState state, AcOptimiser optimiser, BusBalance buses)
{
    private readonly double _dearestCost = 0.02 * model.LeastWeight;

    /// <summary>Puts the offers of one sign into the state. False if there are none.</summary>
    public bool Open(int sign)
    {
        var offers = buses.Offers;
        for (int index = 0; index < offers.Length; index++)
        {
            if (offers[index].Sign == sign && offers[index].MostMw > 0)
            {
                // Only their order counts, so that equal states are one in a cache. The cost of taking is that of forgoing.
                double place = (double)RankOf(offers, index) / offers.Length;
                state.Offers.Add((index, offers[index] with { Cost = sign > 0 ? _dearestCost * place : 1 - place }));
            }
        }

        return state.Offers.Count > 0;
    }

    /// <summary>How many offers cost less, with ties settled by position.</summary>
    public static int RankOf(Offer[] offers, int index)
    {
        int rank = 0;
        for (int other = 0; other < offers.Length; other++)
        {
            rank += (offers[other].Cost, other).CompareTo((offers[index].Cost, index)) < 0 ? 1 : 0;
        }

        return rank;
    }

    /// <summary>Lets the stores take what they can. False if no such point is found: they then take nothing.</summary>
    public bool Charge()
    {
        if (!Open(-1))
        {
            return false;
        }

        optimiser.Begin();
        Array.Fill(optimiser.Shedding, (0, 0));
        return optimiser.Minimise() == AcStatus.Solved;
    }

    /// <summary>Takes what is used of each offer, and what is accepted of each farm that must be taken, from the optimiser's solution.</summary>
    public void Read()
    {
        for (int farm = 0; farm < state.Farms.Length; farm++)
        {
            buses.AcceptedMw[farm] = optimiser.Problem.IsEnergised[state.Farms[farm].Bus] ? state.Farms[farm].OutputPu * model.Network.BaseMva : 0;
        }

        foreach (var (index, control) in optimiser.Problem.Controls.Index().Where(control => control.Item.Kind == ControlKind.Spill))
        {
            buses.AcceptedMw[control.Owner] *= 1 - (AcCurtailment.Snapped(control, optimiser.ValueOf(index)) / control.Upper);
        }

        foreach (var (index, control) in optimiser.Problem.Controls.Index().Where(control => control.Item.Kind == ControlKind.Offer))
        {
            double share = AcCurtailment.Snapped(control, optimiser.ValueOf(index)) / control.Upper;
            ref var offer = ref buses.Offers[control.Owner];
            offer.Mw = offer.MostMw * (offer.Sign > 0 ? share : 1 - share);
        }
    }
}
