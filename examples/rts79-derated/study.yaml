title: RTS-79 generation with derated 350 and 400 MW units, solved exactly
method: exact

# The rts79 example, with three states for its three largest units (Wuijts 2024, Tables 5.4 and 5.5;
# the probabilities are those of Allan, Billinton and Abdel-Gawad 1986).
# Assumed: how the times divide into rates, which affects only frequencies.
# Try --load daily, or --method sequential to include the network.
