title: Demand response on a 16-bus distribution network with three ties, after Ma (2011)
flow-check: ac
switching-h: 0.016667
precision: 5%
plan-years: 10
load-growth: 2.5%
linwri: saifi,saidi,maifi
unacceptable-linwri: -0.2

scenarios:
  - name: base
  - name: shifting
    with: shift
  - name: reduction
    with: reduce
  - name: both
    with: [shift, reduce]
  - name: interruptible
    with: contract

# Data: Ma (2011), Tables A1 and B1 and section 6.4. Costs are pounds.
# Assumed, since the thesis gives none: all failure rates and times, the places of the ties, one customer at each
# load, the customer classes, the voltages and the hourly load (that of RTS-79). So its numbers are not reproduced.
