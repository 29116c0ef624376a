namespace Adequa.Formats;

/// <summary>The column numbers of the MATPOWER case format.</summary>
internal static class MatpowerColumns
{
    /// <summary>What each <c>idx_</c> function returns, in order. A name's value is one more than the last unless stated.</summary>
    public static readonly Dictionary<string, (string Name, int Value)[]> Constants = new()
    {
        ["idx_bus"] = Numbered("PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
        ["idx_brch"] = Numbered("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX"),
        ["idx_gen"] = Numbered(
            "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN "
            + "PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"),
        ["idx_cost"] = Numbered("PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST"),
    };

    /// <summary>For each matrix that is read: its columns, and how many it must have.</summary>
    public static readonly Dictionary<string, (Dictionary<string, int> Columns, int Required)> Matrices = new()
    {
        ["bus"] = (Constants["idx_bus"][4..].ToDictionary(), 13),
        ["gen"] = (Constants["idx_gen"].ToDictionary(), 10),
        ["branch"] = (Constants["idx_brch"].ToDictionary(), 11),
        ["dcline"] = (Numbered("F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT LOSS0 LOSS1").ToDictionary(), 17),
    };

    /// <summary>Adequa's column names as a MATPOWER user knows them.</summary>
    public static readonly Dictionary<string, string> Names = new()
    {
        ["id"] = "BUS_I",
        ["load_mw"] = "PD",
        ["load_mvar"] = "QD",
        ["base_kv"] = "BASE_KV",
        ["v_min_pu"] = "VMIN",
        ["v_max_pu"] = "VMAX",
        ["shunt_mw"] = "GS",
        ["shunt_mvar"] = "BS",
        ["vm_pu"] = "VM",
        ["va_deg"] = "VA",
        ["p_mw"] = "PG",
        ["q_mvar"] = "QG",
        ["v_set_pu"] = "VG",
        ["bus"] = "GEN_BUS",
        ["capacity_mw"] = "PMAX",
        ["q_min_mvar"] = "QMIN",
        ["q_max_mvar"] = "QMAX",
        ["from_bus"] = "F_BUS",
        ["to_bus"] = "T_BUS",
        ["r_pu"] = "BR_R",
        ["x_pu"] = "BR_X",
        ["b_pu"] = "BR_B",
        ["tap"] = "TAP",
        ["shift_deg"] = "SHIFT",
        ["rating_mva"] = "RATE_A",
        ["emergency_rating_mva"] = "RATE_C",
        ["forward_mw"] = "PMAX",
        ["backward_mw"] = "PMIN",
    };

    private static (string Name, int Value)[] Numbered(string names)
    {
        int value = 0;
        return [.. names.Split(' ').Select(entry => entry.Split('=')).Select(parts => (parts[0], value = parts is [_, var stated] ? (int)OptionText.Whole(stated) : value + 1))];
    }
}
