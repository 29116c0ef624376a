namespace Adequa;

/// <summary>
/// What one deferrable load is owed. One clock runs from the step in which a debt begins. In discrete time what is owed when it runs out
/// is lost in that step, and in continuous time through the next.
/// </summary>
internal sealed class LoadDebt(DeferrableLoad load, SeriesTable series, double stepH, bool isDiscrete) : Store(stepH, isDiscrete)
{
    private readonly Parameter _borrowMw = series.Of(load, "borrow_mw", load.BorrowMw);
    private readonly Parameter _paybackMw = series.Of(load, "payback_mw", load.PaybackMw ?? series.Of(load, "borrow_mw", load.BorrowMw));
    private readonly Parameter _energyMwh = series.Of(load, "energy_mwh", load.EnergyMwh);
    private readonly Parameter _borrowEfficiency = series.Of(load, "borrow_efficiency", load.BorrowEfficiency);
    private readonly Parameter _paybackEfficiency = series.Of(load, "payback_efficiency", load.PaybackEfficiency);
    private readonly Parameter _interestPu = series.Of(load, "interest_pu", load.InterestPu);
    private readonly Parameter _paybackH = series.Of(load, "payback_h", load.PaybackH);
    private double _debtMwh;

    // After the present step.
    private double _stepsLeft;

    public override double StoredMwh => -_debtMwh;

    public override bool CanGive => Share > 0 && _borrowMw.Max > 0 && _energyMwh.Max > 0;

    public override (Quantity Given, Quantity Taken) Totals => (Quantity.Borrowed, Quantity.PaidBack);

    public override bool IsAtRest(bool mayCharge) => _debtMwh == 0 && UnpaidMw == 0;

    public override void BeginYear(int firstRow) => (Share, Row, _debtMwh, UnpaidMw) = (1, firstRow, 0, 0);

    public override void BeginStep(int row)
    {
        (Row, _stepsLeft) = (row, _stepsLeft - 1);
        _debtMwh *= _debtMwh > 0 ? Math.Pow(1 + _interestPu.At(row), StepH) : 0;
        UnpaidMw = 0;
        Default(_stepsLeft < 0 ? _debtMwh : Math.Max(0, _debtMwh - _energyMwh.At(row)), StepH);
    }

    public override void MakeOffers(ref Offer give, ref Offer take, bool mayCharge, double tier)
    {
        give.MostMw = Within(Share * _borrowMw.At(Row), (_energyMwh.At(Row) - _debtMwh) / _borrowEfficiency.At(Row));
        take.MostMw = Within(Share * _paybackMw.At(Row), _debtMwh * _paybackEfficiency.At(Row));
        _stepsLeft = _debtMwh > 0 ? _stepsLeft : Math.Floor((_paybackH.At(Row) / StepH) + 1e-9);

        // The one with most time left borrows first, and the one with least is paid first. One that owes nothing borrows last, as in PRAS.
        double steps = _debtMwh > 0 ? InSteps(_stepsLeft * StepH) : -1;
        (give.Cost, take.Cost) = ((8 * tier) - steps, steps - (6 * tier));
    }

    public override double LastsH(double givenMw, double takenMw) =>
        Rise(givenMw, takenMw) is var riseMw && riseMw == 0 ? double.PositiveInfinity : (riseMw > 0 ? _energyMwh.At(Row) - _debtMwh : -_debtMwh) / riseMw;

    public override void Exchange(double givenMw, double takenMw, double hours) => _debtMwh = _debtMwh + (Rise(givenMw, takenMw) * hours) is > LeastMwh and double debtMwh ? debtMwh : 0;

    public override void EndStep(bool isLast, double hours) => Default(isLast || _stepsLeft <= 0 ? _debtMwh : 0, hours);

    private void Default(double mwh, double hours) => (UnpaidMw, _debtMwh) = (UnpaidMw + (mwh > 0 ? mwh / hours : 0), _debtMwh - mwh > LeastMwh ? _debtMwh - mwh : 0);

    private double Rise(double givenMw, double takenMw) => (givenMw * _borrowEfficiency.At(Row)) - (takenMw / _paybackEfficiency.At(Row));
}
