namespace Adequa;

/// <summary>
/// The indices of the reactive split. P is the curtailment that stays when lower voltage limits are relaxed, which
/// includes that from overloads and isolation. Q is the rest, and can be negative at a single bus.
/// </summary>
public sealed record ReactiveIndices
{
    /// <summary>Takes each index from a function of its channel, its measure and its unit.</summary>
    internal ReactiveIndices(Func<Channel, Measure, string, Estimate?> index)
    {
        (Estimate?, Estimate?, Estimate?, Estimate?) Parts(Measure measure, string suffix) => (
            index(Channel.ActiveCurtailment, measure, "MW" + suffix), index(Channel.ReactiveCurtailment, measure, "MW" + suffix),
            index(Channel.ActiveCurtailmentMvar, measure, "Mvar" + suffix), index(Channel.ReactiveCurtailmentMvar, measure, "Mvar" + suffix));
        (EensP, EensQ, EvnsP, EvnsQ) = Parts(Measure.Integral, "h");
        (ElcP, ElcQ, EqcP, EqcQ) = Parts(Measure.PerOccurrence, "");
        (MeanLcP, MeanLcQ, MeanQcP, MeanQcQ) = Parts(Measure.MeanSize, "");
        Evars = index(Channel.VarShortage, Measure.Integral, "Mvarh");
    }

    /// <summary>The energy not served for want of active power.</summary>
    public Estimate? EensP { get; }

    /// <summary>The energy not served for want of reactive power.</summary>
    public Estimate? EensQ { get; }

    /// <summary>The reactive energy of the load in <see cref="EensP"/>.</summary>
    public Estimate? EvnsP { get; }

    /// <summary>The reactive energy of the load in <see cref="EensQ"/>.</summary>
    public Estimate? EvnsQ { get; }

    /// <summary>The least reactive energy that, injected here, would avoid the system's <see cref="EensQ"/>.</summary>
    public Estimate? Evars { get; }

    /// <summary>The P part of the load curtailed, summed over outage states by their frequency.</summary>
    public Estimate? ElcP { get; }

    /// <summary>The Q part of it.</summary>
    public Estimate? ElcQ { get; }

    /// <summary>The reactive load in <see cref="ElcP"/>.</summary>
    public Estimate? EqcP { get; }

    /// <summary>The reactive load in <see cref="ElcQ"/>.</summary>
    public Estimate? EqcQ { get; }

    /// <summary>A simulated year's mean size of the P part while there is any, with zero for a year without. It is summed over buses.</summary>
    public Estimate? MeanLcP { get; }

    /// <summary>The same of the Q part.</summary>
    public Estimate? MeanLcQ { get; }

    /// <summary>The reactive load in <see cref="MeanLcP"/>.</summary>
    public Estimate? MeanQcP { get; }

    /// <summary>The reactive load in <see cref="MeanLcQ"/>.</summary>
    public Estimate? MeanQcQ { get; }

    internal (string Key, Estimate? Estimate)[] Keyed =>
    [
        ("eens_p", EensP), ("eens_q", EensQ), ("evns_p", EvnsP), ("evns_q", EvnsQ), ("evars", Evars), ("elc_p", ElcP), ("elc_q", ElcQ), ("eqc_p", EqcP), ("eqc_q", EqcQ),
        ("mean_lc_p", MeanLcP), ("mean_lc_q", MeanLcQ), ("mean_qc_p", MeanQcP), ("mean_qc_q", MeanQcQ),
    ];
}
