title: Modified IEEE 30-bus system, with its loss split into active and reactive shortage
network: ac
method: sampling
years: 500
islands: lost
branch-limit: current
shed-price: mw-and-mvar

# Data: Birkeland and Bjørgve (2021), Tables F.1-F.6, after Qin et al. (2011). Costs are US dollars.
# rating_mva is 100 times the current rating. Capacitors are adjustable sources, as in the thesis.
# Assumed: all failure and repair times, which give the published outage rates; that condensers fail and
# capacitors do not; 40 MW units at bus 2; taps at the from bus; and the equal price on MW and Mvar.
# The thesis also has `state-filter: 1.1,2` and `reactive-split: three-step`.
# Its capacitor variants are the study files beside this one. They meet the same outages.
