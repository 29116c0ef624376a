title: RBTS generation with derated 40 MW units, solved exactly
method: exact

# The rbts example, with three states for the two 40 MW thermal units (Wuijts 2024, Table 5.3).
# Assumed: the rates between the states, which affect only frequencies.
# Try --load peak, or --method sequential to include the network.
