namespace Adequa.Tests;

/// <summary>Small invented grid files.</summary>
internal static class OwnCases
{
    /// <summary>From bus 2 at 220 kV to bus 3 at 20 kV: 0.002 + j0.05 pu, a ratio of 1.045 / 0.95, and 0.001 − j0.004 pu to ground.</summary>
    public const string Transformer = "2,3,0,'T',1,1,1,0.001,-0.004,2,'STEP DOWN',1\n0.002,0.05,100\n1.045,0,0,90,100,110\n0.95,0\n";

    public const string Raw = """
        0, 100.0, 33, 0, 1, 50.0 / an invented case
        FIRST TITLE, WITH A ' QUOTE

        1,'NORTH / A',220.0,3,1,1,1,1.02,0.0,1.1,0.9
        2,'MIDDLE',220.0,1,1,1,1,1.0,-2.0,1.1,0.9
        3,'TOWN',20.0,1,2,1,1,1.0,-4.0
        4,'SOUTH',110.0,2,2,1,1,1.01,-1.0
        5,'WORKS',10.0,1,2,1,1,1.0,-3.0
        0 / END OF BUS DATA, BEGIN LOAD DATA
        3,'1',1,2,1,30.0,8.0,0,0,0,0,1,1,0
        3,'2',1,2,1,10.0,2.0,0,0,0,0,1,1,1
        5,'1',1,2,1,12.0,3.0
        2,'X',1,1,1,5.0,1.0
        0 / END OF LOAD DATA, BEGIN FIXED SHUNT DATA
        2,'1',1,0.0,5.0
        0 / END OF FIXED SHUNT DATA, BEGIN GENERATOR DATA
        1,'1',40.0,0.0,80.0,-80.0,1.02,0,150.0,0,1,0,0,1,1,100,120.0,0.0
        4,'1',20.0,0.0,40.0,-40.0,1.01,0,60.0,0,1,0,0,1,1,100,50.0,0.0
        0 / END OF GENERATOR DATA, BEGIN BRANCH DATA
        1,2,'1',0.01,0.08,0.04,100,110,120,0,-0.02,0,-0.03,1,1,60.0
        1 2 '2' 0.01 0.08 0.04 100,,,,,,,1
        0 / END OF BRANCH DATA, BEGIN TRANSFORMER DATA

        """ + Transformer + """
        2,4,5,'3',1,2,1,0,0,2,'THREE',1
        0.002,0.10,50,0.001,0.04,20,0.001,0.06,20,1.0,-2.0
        1.0,0,0,50,0,0,1,4,1.1,0.9,1.02,0.98,21,1
        1.0,0,0,50
        1.0,0,0,20
        0 / END OF TRANSFORMER DATA, BEGIN AREA DATA
        1,1,0.0,1.0,'UP'
        2,4,0.0,1.0,'DOWN'
        0 / END OF AREA DATA, BEGIN TWO-TERMINAL DC DATA
        'LINK',1,5.0,10.0,100.0,0,0
        1,1,30,5,0.0,2.0,220.0,0.36,1.0
        4,1,30,15,0.0,2.0,110.0,0.72,1.0
        0 / END OF TWO-TERMINAL DC DATA, BEGIN VSC DC LINE DATA
        'LIGHT',0,1.0
        1,1,1,80.0,1.0
        4,2,2,5.0,0.95
        0 / END OF VSC DC LINE DATA, BEGIN IMPEDANCE CORRECTION DATA
        1,0.9,1.2,1.1,0.8
        0 / END OF IMPEDANCE CORRECTION DATA
        0 / END OF MULTI-TERMINAL DC DATA
        0 / END OF MULTI-SECTION LINE DATA
        0 / END OF ZONE DATA
        0 / END OF INTER-AREA TRANSFER DATA
        0 / END OF OWNER DATA
        'UPFC',2,0,1
        0 / END OF FACTS DEVICE DATA
        3,1,0,1,1.05,0.95,0,100,' ',4.0,2,4.0,1,-3.0
        0 / END OF SWITCHED SHUNT DATA
        0 / END OF GNE DATA
        Q

        """;

    public const string Matpower = """
        function mpc = invented
        define_constants;
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
          1 3 0 0 0 0 1 1.02 0 220 1 1.1 0.9;
          2 1 40 10 0 5 1 1 -2 220 1 1.1 0.9; % the town
          3 2 12 3 0 0 2 1.01 -1 110 1 1.1 0.9;
        ];
        mpc.gen = [1 40 0 80 -80 1.02 100 1 120 0; 3 20 0 Inf -Inf 1.01 100 1 50 0];
        mpc.branch = [
          1 2 0.01 0.08 0.04 100 110 120 0 0 1;
          2 3 0.002 0.05 0 90 0 0 1.05 2 1;
        ];
        mpc.genfuel = {'hydro'; 'ng'};
        mpc.bus(:, [PD QD]) = mpc.bus(:, [PD QD]) * 1.1;

        """;
}
