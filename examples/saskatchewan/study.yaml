title: The Saskatchewan system of Kumar (1984), with Manitoba as an assisting neighbour
method: enumeration
unit-depth: 4
branch-depth: 2
mixed-depth: 2
termination: true
strategy: passes
branch-limit: current

# Data: Kumar (1984), Tables C-1 to C-3. Only the peak load is published.
# The neighbour is ordinary data: units G12 to G14 at the fictitious bus 45, joined by the equivalent
# branches L66 to L71 to buses 42 to 44, and from there by the ties L50, L57 and L60.
# Reactive limits are given by bus, and stand in compensators.csv. Each bus's schedule is shared among its
# units by capacity. rating_mva is 100 times the current rating.
# Assumed: bus 26 as the slack, and 20 % curtailable load.
# Try `--without G12,G13,G14` to see what the assistance is worth.
