title: RTS-79 with common-cause outages, enumerated with the operator of Kumar (1984)
method: enumeration
unit-depth: 4
branch-depth: 2
mixed-depth: 2
termination: true
strategy: passes
branch-limit: current
load-step-mw: 150

# Data: Kumar (1984), Tables B-1 to B-3 and D-1. Units have his numbers, not those of the rts79 example,
# and there is no reactor at bus 6. The hourly load is the RTS's, rounded up to 13 steps (Table 2-5).
# Reactive limits are given by bus, and stand in compensators.csv. Each bus's schedule is shared among its
# units by capacity. rating_mva is 100 times the current rating.
# Assumed: bus 23 as the slack, and the rates of event CC7.
# Try `--perfect events` for independent outages alone.
