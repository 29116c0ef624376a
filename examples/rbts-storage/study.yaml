title: A STATCOM with a battery against a second line on the RBTS, after Ma (2011)
network: ac
reactive-split: none
recharge: intact
precision: 5%
plan-years: 10
load-growth: 2.5%
capacity-growth: 2.5%
cost-per-mwh: 10000
risk-basis: first-year
linwri: eens=0.8,lole=0.2
unacceptable-linwri: -0.4

scenarios:
  - name: base
  - name: storage
    with: SB6
    instalment: 7000000
    instalments: 10
    upkeep: 60000
    added-mw: 20
  - name: storage-wind
    from: storage
    with: W6
    instalment: 3000000
    instalments: 10
    upkeep: 40000
  - name: second-branch
    add:
      branches: [{id: L5-6b, like: L5-6}]
    instalment: 30000000
    instalments: 10
    upkeep: 20000

# Data: Ma (2011), Appendix D. It is not the standard RBTS, and its generators never fail.
# Costs are pounds. The load is that of RTS-79 in ten levels.
# Assumed: voltages of 0.95 to 1.05; generator limits that grow with the load; the storage's charging rate and
# all its failure rates; and a flat price of lost load.
