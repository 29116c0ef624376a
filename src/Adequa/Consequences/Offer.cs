namespace Adequa;

/// <summary>
/// Power that a store can give or take in one hour. A consequence uses what is given only to shed less, and lets
/// power be taken only if no more is shed for it. Within that, it makes the cost of the offers used least.
/// </summary>
internal struct Offer
{
    public int Bus;

    /// <summary>1 gives power, and −1 takes it.</summary>
    public int Sign;

    public double MostMw;

    /// <summary>For each MW: positive to give and negative to take, in units of the cost of crossing one link.</summary>
    public double Cost;

    /// <summary>What was used.</summary>
    public double Mw;
}
