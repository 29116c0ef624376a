using System.Runtime.CompilerServices;

namespace Adequa;

/// <summary>
/// Says what each state loses at each bus. A method tells it of every change and advances it through time;
/// it may carry memory from one interval to the next. Each thread has its own, and nothing that affects a result
/// survives <see cref="BeginYear"/>.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="inner">A consequence on which this one builds. The two share their state.</param>
internal abstract class Consequence(Grid grid, Consequence? inner = null)
{
    private (int Lone, int Larger)? _intactPieces;

    /// <summary>Checked before each costly solve.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>What all stores hold, less what is owed to loads.</summary>
    public virtual double StoredMwh => 0;

    protected Grid Grid { get; } = grid;

    public SystemState State { get; } = inner?.State ?? new(grid);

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
        var (effect, end) = State.Move(component, state);
        do
        {
            double change = State.Apply(effect, state, out int element);
            OnChanged(element, change);
        }
        while (++effect < end);
    }

    /// <summary>Sets an element directly, with no component behind it.</summary>
    public void Set(int element, double availability) => OnChanged(element, State.Set(element, availability));

    /// <summary>How many more lone buses, and how many more larger parts, the present outages leave than the intact grid has.</summary>
    public (int Lone, int Larger) PiecesBeyondIntact()
    {
        var now = Pieces(State.IsConnected);
        _intactPieces ??= Pieces(_ => true);
        return (now.Lone - _intactPieces.Value.Lone, now.Larger - _intactPieces.Value.Larger);
    }

    /// <summary>Holds the present state over an interval of positive length, and reports its stretches of loss.</summary>
    public abstract void Advance(double fromH, double toH, ILossSink sink);

    /// <summary>Goes on from a year's end to its start again. Outages last, and whatever is stated for the start of a year holds again.</summary>
    public virtual void PassEnd()
    {
    }

    /// <summary>Solves the present state in one hour, in full.</summary>
    public abstract StateDetail Describe(int step);

    /// <summary>Passes a change of the shared state on to the consequence on which this one builds.</summary>
    protected static void Tell(Consequence inner, int element, double changeInAvailability) => inner.OnChanged(element, changeInAvailability);

    protected abstract void OnRestored();

    protected abstract void OnChanged(int element, double changeInAvailability);

    private (int Lone, int Larger) Pieces(Func<int, bool> isConnected)
    {
        var islands = new Islands(Grid.Buses.Length, Grid.Ends.Where((_, connection) => isConnected(connection)));
        var sizes = new int[islands.Count];
        Array.ForEach(islands.OfBus, island => sizes[island]++);
        return (sizes.Count(size => size == 1), sizes.Count(size => size > 1));
    }
}
