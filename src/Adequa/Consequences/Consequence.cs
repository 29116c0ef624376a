using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// Says what each state loses at each bus. A method tells it of every change and advances it through time;
/// it may carry memory from one interval to the next. Each thread has its own, and nothing that affects a result
/// survives <see cref="BeginYear"/>.
/// </summary>
internal abstract class Consequence(Grid grid)
{
    /// <summary>Checked before each costly solve.</summary>
    public CancellationToken Cancellation { get; set; }

    protected Grid Grid { get; } = grid;

    protected SystemState State { get; } = new(grid);

    protected YearConditions Conditions { get; private set; }

    /// <summary>Starts a year with nothing out.</summary>
    public void BeginYear(YearConditions conditions)
    {
        Conditions = conditions;
        State.Restore();
        OnRestored();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int component, int state)
    {
        double change = State.Move(component, state, out int element);
        OnChanged(element, change);
    }

    public void TakeOut(int element) => OnChanged(element, State.Set(element, 0));

    /// <summary>Holds the present state over an interval of positive length, and reports its stretches of loss.</summary>
    public abstract void Advance(double fromH, double toH, ILossSink sink);

    /// <summary>Solves the present state in one hour, in full.</summary>
    public abstract StateDetail Describe(int hour);

    protected abstract void OnRestored();

    protected abstract void OnChanged(int element, double changeInAvailability);
}
