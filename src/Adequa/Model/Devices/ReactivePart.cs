namespace Adequa;

/// <summary>The capacitive or the inductive half of a unit's reactive range, where its states treat them apart from the unit.</summary>
internal sealed record ReactivePart : Equipment
{
    internal override string Kind => "part";
}
