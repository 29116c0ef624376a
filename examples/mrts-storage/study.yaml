title: STATCOMs with batteries against a second transformer on a weakened RTS, after Ma (2011)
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
unacceptable-linwri: -0.5

scenarios:
  - name: base
  - name: storage-3
    with: SB3
    instalment: 7000000
    instalments: 10
    upkeep: 60000
    added-mw: 20
  - name: storage-3-9
    from: storage-3
    with: SB9
    instalment: 7000000
    instalments: 10
    upkeep: 60000
    added-mw: 20
  - name: second-branch
    add:
      branches: [{id: L3-24b, like: L3-24}]
    instalment: 30000000
    instalments: 10
    upkeep: 20000

# Data: Ma (2011), Appendix E. Its generators never fail.
# Costs are pounds. The load is that of RTS-79 in ten levels.
# Assumed: voltages of 0.95 to 1.05; generator limits that grow with the load; the storage's charging rate and
# all its failure rates; and a flat price of lost load.
