namespace Adequa;

/// <summary>
/// The state of charge of one storage unit. What a failed bank holds stays in it until the repair. Inflow that the bus can take
/// is capacity like a generator's, and may come back as charging; the rest goes straight into the store.
/// </summary>
internal sealed class Reservoir(Storage storage, SeriesTable series, double stepH, bool isDiscrete) : Store(stepH, isDiscrete)
{
    private readonly Parameter _dischargeMw = series.Of(storage, "discharge_mw", storage.DischargeMw);
    private readonly Parameter _chargeMw = series.Of(storage, "charge_mw", storage.ChargeMw ?? series.Of(storage, "discharge_mw", storage.DischargeMw));
    private readonly Parameter _energyMwh = series.Of(storage, "energy_mwh", storage.EnergyMwh);
    private readonly Parameter _chargeEfficiency = series.Of(storage, "charge_efficiency", storage.ChargeEfficiency);
    private readonly Parameter _dischargeEfficiency = series.Of(storage, "discharge_efficiency", storage.DischargeEfficiency);
    private readonly Parameter _carryover = series.Of(storage, "carryover_efficiency", storage.CarryoverEfficiency);
    private readonly Parameter _inflowMw = series.Of(storage, "inflow_mw", storage.InflowMw);
    private readonly Parameter _injectionMw = series.Of(storage, "injection_mw", storage.InjectionMw ?? double.MaxValue);
    private readonly Parameter _withdrawalMw = series.Of(storage, "withdrawal_mw", storage.WithdrawalMw ?? double.MaxValue / 2);
    private double _usableMwh;
    private double _heldMwh;
    private double _directMw;

    public override double StoredMwh => _usableMwh + _heldMwh;

    public override bool CanGive => _usableMwh > LeastMwh && _dischargeMw.Max > 0;

    public override (Quantity Given, Quantity Taken) Totals => (Quantity.Discharged, Quantity.Charged);

    private double RoomMwh => (Share * _energyMwh.At(Row)) - _usableMwh;

    public override bool IsAtRest(bool mayCharge) =>
        !(StoredMwh > LeastMwh && (_carryover.Min < 1 || _energyMwh.Varies)) && !((mayCharge || _inflowMw.Max > 0) && _chargeMw.Max > 0 && (Share * _energyMwh.Max) - _usableMwh > LeastMwh);

    public override void BeginYear(int firstRow) => (Share, Row, _usableMwh, _heldMwh) = (1, firstRow, storage.InitialChargePu * _energyMwh.At(firstRow), 0);

    public override void BeginStep(int row)
    {
        double kept = _carryover.At(Row = row) is var perH && perH < 1 ? Math.Pow(perH, StepH) : 1;
        (_usableMwh, _heldMwh) = (Math.Min(kept * _usableMwh, Share * _energyMwh.At(row)), Math.Min(kept * _heldMwh, (1 - Share) * _energyMwh.At(row)));
    }

    public override void SetAvailability(double share)
    {
        double movedMwh = share < Share ? _usableMwh * (1 - (share / Share)) : share > Share ? -_heldMwh * (share - Share) / (1 - Share) : 0;
        (Share, _usableMwh, _heldMwh) = (share, _usableMwh - movedMwh, _heldMwh + movedMwh);
    }

    public override void MakeOffers(ref Offer give, ref Offer take, bool mayCharge, double tier)
    {
        var (inflowMw, injectionMw, deliverableMwh) = (Share * _inflowMw.At(Row), Share * _injectionMw.At(Row), _usableMwh * _dischargeEfficiency.At(Row));
        double chargeMw = Within(Share * _chargeMw.At(Row), RoomMwh / _chargeEfficiency.At(Row));
        _directMw = Math.Clamp(inflowMw - injectionMw, 0, chargeMw);
        give.MostMw = Within(Math.Min(Share * _dischargeMw.At(Row), injectionMw - inflowMw), deliverableMwh);
        take.MostMw = Math.Min(chargeMw - _directMw, (mayCharge ? Share * _withdrawalMw.At(Row) : 0) + Math.Min(inflowMw, injectionMw));

        // The one that would last longest gives first, and the one that would last least is filled first.
        double steps = InSteps(deliverableMwh > LeastMwh ? deliverableMwh / (Share * _dischargeMw.At(Row)) : 0);
        (give.Cost, take.Cost) = ((4 * tier) - steps, steps - (2 * tier));
    }

    public override double LastsH(double givenMw, double takenMw) => Rise(givenMw, takenMw) is var riseMw && riseMw == 0 ? double.PositiveInfinity : (riseMw > 0 ? RoomMwh : -_usableMwh) / riseMw;

    public override void Exchange(double givenMw, double takenMw, double hours) => _usableMwh = Math.Clamp(_usableMwh + (Rise(givenMw, takenMw) * hours), 0, Share * _energyMwh.At(Row));

    private double Rise(double givenMw, double takenMw) => ((takenMw + _directMw) * _chargeEfficiency.At(Row)) - (givenMw / _dischargeEfficiency.At(Row));
}
