namespace Adequa;

/// <summary>What an <see cref="ActiveControl"/> moves.</summary>
public enum ControlledQuantity
{
    /// <summary>The output of a wind farm that must otherwise be taken.</summary>
    Output,

    /// <summary>The voltage of a source bus, as a tap changer does.</summary>
    Voltage,
}

/// <summary>A means of active management in an AC network. It can fail, or go out with a control unit.</summary>
public sealed record ActiveControl : Equipment
{
    /// <summary>What it moves.</summary>
    public ControlledQuantity Type { get; init; }

    /// <summary>The id of the farm or the bus.</summary>
    public required string Target { get; init; }

    /// <summary>For a voltage: the lowest that it can set.</summary>
    public double? VMinPu { get; init; }

    /// <summary>The highest.</summary>
    public double? VMaxPu { get; init; }

    /// <summary>Its steps, counted from the bus's own fixed voltage. Null means none.</summary>
    public double? StepPu { get; init; }

    internal override string Kind => "control";
}
