namespace Adequa;

/// <summary>
/// The zones around an outage in which an operator curtails (Kumar 1984, section 5.2). Pass n reaches the buses that have
/// lost units or were fed by a lost branch, and those up to n branches downstream of them in the base case.
/// </summary>
internal sealed class OutageZones(OperatingGrid grid)
{
    public const int LastPass = 3;

    /// <summary>The pass that reaches every bus.</summary>
    public const int Everywhere = LastPass + 1;

    private readonly int[] _distance = new int[grid.Model.Network.BusCount];

    /// <summary>The first pass to reach a bus.</summary>
    public int PassOf(int bus) => Math.Max(1, _distance[bus]);

    public void Measure()
    {
        var branches = grid.Model.Network.Branches;
        int[] receiving = grid.Base.ReceivingBus;
        for (int bus = 0; bus < _distance.Length; bus++)
        {
            _distance[bus] = grid.Controls[bus].LostCapacity > 0 ? 0 : Everywhere;
        }

        for (int pass = 0; pass <= LastPass; pass++)
        {
            for (int index = 0; index < branches.Length; index++)
            {
                int sending = branches[index].From + branches[index].To - receiving[index];
                if (grid.State.IsIn[index] ? _distance[sending] == pass - 1 : pass == 0)
                {
                    _distance[receiving[index]] = Math.Min(_distance[receiving[index]], pass);
                }
            }
        }
    }
}
