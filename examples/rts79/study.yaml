title: "IEEE Reliability Test System of 1979: 24 buses, 32 units, 38 branches, 2850 MW peak"

# Data: IEEE Reliability Test System, IEEE Transactions on Power Apparatus and Systems 98(6), 1979,
# as given by Kumar (1984), Tables B-1 to B-3, and Birkeland and Bjørgve (2021), Tables C.1-C.3 and
# E.1-E.3. Costs are US dollars.
# Assumed: emergency_rating_mva is 100 times the current rating in per unit of Table E.3; taps are 1.
#
# Any option of `adequa run` can be set here under the same name, for example:
# ratings: emergency
# precision: 0.5%
