title: "Roy Billinton Test System: 6 buses, 11 units, 9 lines, 185 MW peak"

# Data: Billinton et al. (1989), as given by Birkeland and Bjørgve (2021), Tables D.1-D.3, and
# Kumar (1984), Table A-1. Costs are US dollars. The hourly load is that of the IEEE RTS (1979).
# Derived: each unit's mttr_h, from its outage and failure rates.
# Assumed: rating_mva is 100 times the published current rating in per unit.
#
# Any option of `adequa run` can be set here under the same name, for example:
# precision: 0.5%
# load-scale: 1.05
