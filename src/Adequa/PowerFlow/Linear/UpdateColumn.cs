namespace Adequa;

/// <summary>The angles in the factored network when one MW is sent across a line, or from a bus to ground. Topologies that share an outage share it.</summary>
internal sealed class UpdateColumn
{
    private const int Ground = -1;

    private readonly LinearNetwork _network;
    private readonly (int From, int To) _ends;

    /// <param name="network">The factored network.</param>
    /// <param name="key">A line, or the complement of a bus.</param>
    public UpdateColumn(LinearNetwork network, int key)
    {
        (_network, Key, _ends, Angles) = (network, key, key >= 0 ? (network.Lines[key].From, network.Lines[key].To) : (~key, Ground), network.NewBusVector());
        Angles[_ends.From] = 1;
        if (key >= 0)
        {
            Angles[_ends.To] = -1;
        }

        network.SolveFactored(Angles);
    }

    public int Key { get; }

    /// <summary>By bus.</summary>
    public double[] Angles { get; }

    /// <summary>By line.</summary>
    public double[] AcrossLines => field ??= _network.Across(Angles);

    /// <summary>One thread's cache of them, within some count of numbers.</summary>
    public static BoundedCache<UpdateColumn> Cache(LinearNetwork network, long budget) => new(key => new UpdateColumn(network, key[0]), _ => network.BusCount + network.Lines.Length, budget);

    /// <summary>The difference of some angles between its own ends.</summary>
    public double Across(double[] angles) => angles[_ends.From] - (_ends.To == Ground ? 0 : angles[_ends.To]);
}
