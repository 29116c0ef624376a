title: Six operator strategies on the Nordic44 grid, whose files you add
data-note: >-
  Get the PSS/E files from github.com/ALSETLab/Nordic44-Nordpool, or all hours of 2015 from doi:10.5281/zenodo.162907, under their own terms.
  Then add `--snapshots FOLDER`, or `--grid N44_BC.raw` with or without `--market TABLE`.
method: cut-sets
strategies: all
unit-depth: 1
branch-depth: 2
mixed-depth: 1
import-areas: NO1,NO2,NO3,NO4,NO5

# The study of Nordhagen (2017), with the fault statistics of its Table 3.5 and the devices of its Table 3.6.
# The grid is that of Vanfretti et al. (2017), Data in Brief 11, 349-357. It is not N-1 secure, so the indices are
# far above those of the real system.
# Assumed: the lines' rates are a tenth of those printed, as the thesis's own appendix has them for 420 kV.
