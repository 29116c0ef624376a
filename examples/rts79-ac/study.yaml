title: RTS-79 with its AC network, under the rules of Birkeland and Bjørgve (2021)
network: ac
method: sampling
years: 500
islands: lost
branch-limit: current
shed-price: mw-and-mvar

# Data: IEEE Reliability Test System (1979), as given by Birkeland and Bjørgve (2021), Tables E.1-E.3,
# with repair times from Kumar (1984), Tables B-1 and B-3. Costs are US dollars. rating_mva is 100 times
# the current rating. The reactor is an adjustable source, as in the thesis.
# Assumed: a lower voltage limit of 0.95 where Table E.2 prints 0.97, since that reproduces the thesis's
# results; and the equal price on MW and Mvar.
# The thesis also has `state-filter: 1.1,5`, which drops states that lose load.
