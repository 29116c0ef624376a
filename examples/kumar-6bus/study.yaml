title: The 6-bus system of Kumar (1984), enumerated with his operator
method: enumeration
unit-depth: 4
branch-depth: 2
mixed-depth: 2
termination: true
strategy: passes
branch-limit: current

# Data: Kumar (1984), Tables A-1 to A-3, 2-1, 5-1 and D-1. This is not the RBTS: its units differ.
# Reactive limits are given by bus, and stand in compensators.csv. Each bus's schedule is shared among its
# units by capacity. rating_mva is 100 times the current rating.
# Assumed: bus 1 as the slack.
# The events are out of service here; common-cause.yaml and stations.yaml put them in.
# Try `--strategy none --network dc --precision 0.1%` for the optimum, with bounds.
