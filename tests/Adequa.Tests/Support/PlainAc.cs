using System.Numerics;

namespace Adequa.Tests;

/// <summary>Checks a reported AC state from the public result alone, with an admittance matrix of its own.</summary>
internal static class PlainAc
{
    public static void AssertFeasible(Study study, IReadOnlyCollection<string> outages, StateResult state)
    {
        const double Mva = 0.02;
        var system = study.System;
        var results = state.Buses.ToDictionary(bus => bus.Id);
        var voltage = results.ToDictionary(bus => bus.Key, bus => Complex.FromPolarCoordinates(bus.Value.VmPu.Value, double.DegreesToRadians(bus.Value.VaDeg.Value)));
        var leaving = system.Buses.ToDictionary(bus => bus.Id, _ => Complex.Zero);
        foreach (var branch in system.Branches.Where(branch => branch.InService && !outages.Contains(branch.Id) && voltage[branch.FromBus] != 0 && voltage[branch.ToBus] != 0))
        {
            double addedPu = state.Branches.Single(flow => flow.Id == branch.Id).AddedXPu ?? 0;
            var series = system.SeriesCompensators.SingleOrDefault(device => device.Branch == branch.Id && device.InService && !outages.Contains(device.Id));
            Assert.InRange(addedPu, (series?.XMinPu ?? 0) - 1e-6, (series?.XMaxPu ?? 0) + 1e-6);
            var (y, half) = (1 / new Complex(branch.RPu.Value, branch.XPu.Value + addedPu), new Complex(0, (branch.BPu ?? 0) / 2));
            var t = Complex.FromPolarCoordinates(branch.Tap ?? 1, double.DegreesToRadians(branch.ShiftDeg));
            var (vf, vt) = (voltage[branch.FromBus], voltage[branch.ToBus]);
            var from = system.BaseMva * vf * Complex.Conjugate(((y + half) / (t * Complex.Conjugate(t)) * vf) - (y / Complex.Conjugate(t) * vt));
            var to = system.BaseMva * vt * Complex.Conjugate(((y + half) * vt) - (y / t * vf));
            leaving[branch.FromBus] += from;
            leaving[branch.ToBus] += to;
            double size = state.Settings.BranchLimit == BranchLimit.Current ? system.BaseMva * (y * ((vf / t) - vt)).Magnitude : Math.Max(from.Magnitude, to.Magnitude);
            Assert.False(size > branch.LimitMva(state.Settings.Ratings) + Mva);
        }

        foreach (var link in state.Branches.Where(branch => branch.FlowMvar is null))
        {
            leaving[link.FromBus] += link.FlowMw;
            leaving[link.ToBus] -= link.FlowMw;
            Assert.InRange(Math.Abs(link.FlowMw), 0, link.LimitMw.Value + Mva);
        }

        foreach (var bus in system.Buses)
        {
            var result = results[bus.Id];
            if (result.VmPu == 0)
            {
                Assert.Equal(result.LoadMw, result.CurtailmentMw.Value, 1e-9);
                continue;
            }

            var units = system.Sources.Where(unit => unit.InService && unit.Bus == bus.Id && !outages.Contains(unit.Id)).ToArray();
            double squared = result.VmPu.Value * result.VmPu.Value;
            double Scale(PowerSource unit) => unit is Compensator { Type: CompensatorKind.Shunt or CompensatorKind.Svc } ? squared : 1;
            Assert.InRange(result.VmPu.Value, bus.VMinPu.Value - 1e-6, bus.VMaxPu.Value + 1e-6);
            Assert.InRange(result.GenerationMw.Value, -Mva, units.Sum(unit => unit.InstalledMw) + Math.Max(0, -bus.LoadMw * study.Settings.LoadScale) + Mva);
            Assert.InRange(result.GenerationMvar.Value, units.Sum(unit => unit.QMinMvar.Value * Scale(unit)) - Mva, units.Sum(unit => unit.QMaxMvar.Value * Scale(unit)) + Mva);

            bool isShuntOff = state.Steps.Any(step => step.Action.StartsWith("Switch off", StringComparison.Ordinal) && step.Action.EndsWith($" bus {bus.Id}", StringComparison.Ordinal));
            double servedMw = result.LoadMw - result.CurtailmentMw.Value;
            double servedMvar = (bus.LoadMvar ?? 0) * (bus.LoadMw > 0 ? servedMw / bus.LoadMw : study.Settings.LoadScale);
            var surplus = new Complex(result.GenerationMw.Value - servedMw - (bus.ShuntMw * squared), result.GenerationMvar.Value - servedMvar + (isShuntOff ? 0 : bus.ShuntMvar * squared));
            Assert.InRange((surplus - leaving[bus.Id]).Magnitude, 0, Mva);
        }
    }

    /// <summary>The same grid with a TCSC on some branches.</summary>
    public static Study WithSeriesCompensators(Random random, Study study) => study with
    {
        System = study.System with
        {
            SeriesCompensators = [.. study.System.Branches.Where(branch => branch.XPu > 0 && random.Next(3) == 0).Select(branch =>
                new SeriesCompensator { Id = "T" + branch.Id, Branch = branch.Id, XMinPu = -0.6 * branch.XPu.Value, XMaxPu = 0.3 * branch.XPu.Value })],
        },
    };

    /// <summary>A random grid with all that an AC network can have.</summary>
    public static Study RandomStudy(Random random)
    {
        var study = RandomGrids.Study(random);
        var system = study.System;
        return study with
        {
            Settings = study.Settings with { Network = NetworkModel.Ac, BranchLimit = random.Pick(BranchLimit.Mva, BranchLimit.Current), ShedPrice = random.Pick(ShedPrice.Mw, ShedPrice.MwAndMvar) },
            System = system with
            {
                Buses = [.. system.Buses.Select(bus => bus with
                {
                    LoadMvar = bus.LoadMw < 0 ? 0 : bus.LoadMw * (random.NextDouble() - 0.2) / 2,
                    VMinPu = random.Pick(0.9, 0.95),
                    VMaxPu = random.Pick(1.05, 1.1),
                    ShuntMvar = random.Pick(0, 0, 0, 0, 15, -15),
                    ShuntMw = random.Pick(0, 0, 0, 0.5),
                })],
                Generators = [.. system.Generators.Select(unit => unit with { QMinMvar = -unit.CapacityMw * random.Pick(0, 0.3), QMaxMvar = unit.CapacityMw * 0.5 })],
                Compensators = [.. Enumerable.Range(0, random.Next(3)).Select(index => new Compensator
                {
                    Id = $"C{index}",
                    Bus = random.Pick([.. system.Buses]).Id,
                    Type = random.Pick(CompensatorKind.Shunt, CompensatorKind.Condenser),
                    QMinMvar = random.Pick(0, -10),
                    QMaxMvar = 10,
                    Outages = Given.Fails(100, 10),
                })],
                Branches = [.. system.Branches.Select(branch => branch with { RPu = Math.Abs(branch.XPu.Value) * random.Pick(0, 0.1, 0.5), BPu = random.Pick(0, 0.05) })],
            },
        };
    }
}
