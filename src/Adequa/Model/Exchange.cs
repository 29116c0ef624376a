namespace Adequa;

/// <summary>A scheduled flow out of the grid at one bus. It is no demand, so its loss counts in no index.</summary>
public sealed record Exchange
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>The id of its bus.</summary>
    public required string Bus { get; init; }

    /// <summary>Negative for an import.</summary>
    public double ExportMw { get; init; }

    /// <summary>The reactive power that it draws.</summary>
    public double ExportMvar { get; init; }

    /// <summary>The exchange at which the same link re-enters the grid, if it does. The two stop together.</summary>
    public string? OtherEnd { get; init; }

    /// <summary>The column of a market table that gives its import.</summary>
    public string? MarketColumn { get; init; }

    /// <summary>Where it was read, for messages.</summary>
    public InputLocation? Origin { get; init; }
}

/// <summary>Turns exchanges into what solvers know: a pair into a DC line, and any other into part of its bus's load.</summary>
internal static class Exchanges
{
    public static void Validate(PowerSystem system, ProblemList problems)
    {
        SystemValidator.CheckIds(system.Exchanges.Select(exchange => (exchange.Id, exchange.Origin)), "exchange", problems);
        foreach (var exchange in system.Exchanges)
        {
            var check = new FieldCheck(problems, exchange.Origin, $"exchange {exchange.Id}");
            var bus = system.Buses.FirstOrDefault(bus => bus.Id == exchange.Bus);
            check.Finite("export_mw", exchange.ExportMw);
            check.Finite("export_mvar", exchange.ExportMvar);
            check.Require("bus", exchange.Bus, bus is not null, "is not a known bus", "Add the bus, or correct its id.");
            check.Require(
                "other_end", exchange.OtherEnd, exchange.OtherEnd is null || system.Exchanges.Any(other => other.Id == exchange.OtherEnd && other.OtherEnd == exchange.Id && other.Bus != exchange.Bus),
                "is not an exchange at another bus that names it in turn", "Let the two ends name each other.");
            check.Require(
                "bus", exchange.Bus, exchange.OtherEnd is not null || bus is not { LoadMw: > 0 } || !(bus.LoadMw + system.Exchanges.Where(other => other.Bus == bus.Id && other.OtherEnd is null).Sum(other => other.ExportMw) <= 0),
                "imports more than its own demand, whose loss could then not be told", "Give the exchange a bus of its own, or make it a generator.");
        }
    }

    public static PowerSystem Lower(PowerSystem system)
    {
        var single = system.Exchanges.Where(exchange => exchange.OtherEnd is null).ToLookup(exchange => exchange.Bus);
        var links = system.Exchanges.Join(system.Exchanges, from => from.OtherEnd, to => to.Id, (from, to) => (From: from, To: to))
            .Where(ends => (ends.From.ExportMw, ends.From.Id).CompareTo((ends.To.ExportMw, ends.To.Id)) > 0)
            .Select(ends => new DcLine
            {
                Id = ends.From.Id,
                FromBus = ends.From.Bus,
                ToBus = ends.To.Bus,
                ForwardMw = Math.Max(0, ends.From.ExportMw),
                BackwardMw = 0,
                PMw = ends.From.ExportMw,
                LossMw = ends.From.ExportMw + ends.To.ExportMw,
                FromMvar = ends.From.ExportMvar,
                ToMvar = ends.To.ExportMvar,
                IsExchange = true,
            });
        return system.Exchanges.Count == 0 ? system : system with { Buses = [.. system.Buses.Select(WithExchanges)], DcLines = [.. system.DcLines, .. links], Exchanges = [] };

        Bus WithExchanges(Bus bus) => single.Contains(bus.Id) && bus.LoadMw + single[bus.Id].Sum(exchange => exchange.ExportMw) is var loadMw
            ? bus with { LoadMw = loadMw, LoadMvar = (bus.LoadMvar ?? 0) + single[bus.Id].Sum(exchange => exchange.ExportMvar), DemandShare = bus.LoadMw > 0 ? bus.LoadMw / loadMw : 0 }
            : bus;
    }
}
