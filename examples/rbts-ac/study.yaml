title: RBTS with its AC network, under the rules of Birkeland and Bjørgve (2021)
network: ac
method: sampling
years: 500
islands: lost
branch-limit: current
shed-price: mw-and-mvar

# Data: Billinton et al. (1989), as given by Birkeland and Bjørgve (2021), Tables D.1-D.3, and
# Kumar (1984), Table A-1. Costs are US dollars. rating_mva is 100 times the current rating.
# Derived: each unit's mttr_h. Assumed: the equal price on MW and Mvar.
# The thesis also has `state-filter: 1.04,2`.
