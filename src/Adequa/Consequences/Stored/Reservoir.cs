namespace Adequa;

/// <summary>The state of charge of one storage unit. What a failed bank holds stays in it until the repair.</summary>
internal sealed class Reservoir(Storage storage)
{
    // Less is rounding.
    private const double LeastMwh = 1e-9;

    private double _share;
    private double _usableMwh;
    private double _heldMwh;

    public double StoredMwh => _usableMwh + _heldMwh;

    /// <summary>True if its energy changes by itself.</summary>
    public bool Drifts => storage.CarryoverEfficiency < 1 && StoredMwh > LeastMwh;

    public double MostGivenMw => _usableMwh > LeastMwh ? _share * storage.DischargeMw : 0;

    public double MostTakenMw => RoomMwh > LeastMwh ? _share * (storage.ChargeMw ?? storage.DischargeMw) : 0;

    /// <summary>How long it could give its full power.</summary>
    public double TimeToGoH => MostGivenMw > 0 ? _usableMwh * storage.DischargeEfficiency / MostGivenMw : 0;

    private double RoomMwh => (_share * storage.EnergyMwh) - _usableMwh;

    public void BeginYear() => (_share, _usableMwh, _heldMwh) = (1, storage.InitialChargePu * storage.EnergyMwh, 0);

    public void BeginHour() => (_usableMwh, _heldMwh) = (_usableMwh * storage.CarryoverEfficiency, _heldMwh * storage.CarryoverEfficiency);

    public void SetAvailability(double share)
    {
        double movedMwh = share < _share ? _usableMwh * (1 - (share / _share)) : share > _share ? -_heldMwh * (share - _share) / (1 - _share) : 0;
        (_share, _usableMwh, _heldMwh) = (share, _usableMwh - movedMwh, _heldMwh + movedMwh);
    }

    /// <summary>How long some power can last before it is empty or full.</summary>
    public double LastsH(double givenMw, double takenMw) => Rise(givenMw, takenMw) is var riseMw && riseMw == 0 ? double.PositiveInfinity : (riseMw > 0 ? RoomMwh : -_usableMwh) / riseMw;

    public void Exchange(double givenMw, double takenMw, double hours) => _usableMwh = Math.Clamp(_usableMwh + (Rise(givenMw, takenMw) * hours), 0, _share * storage.EnergyMwh);

    private double Rise(double givenMw, double takenMw) => (takenMw * storage.ChargeEfficiency) - (givenMw / storage.DischargeEfficiency);
}
