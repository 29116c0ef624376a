title: FACTS devices against a second transformer on the RTS at peak load, after Ma (2011)
network: ac
reactive-split: none
precision: 2%
plan-years: 6
load-growth: 2.5%
capacity-growth: 2.5%
cost-per-mwh: 10000
risk-basis: first-year

scenarios:
  - name: base
  - name: svc
    with: SVC
    instalment: 400000
    instalments: 5
    upkeep: 50000
  - name: tcsc
    with: TCSC
    instalment: 500000
    instalments: 5
    upkeep: 50000
  - name: statcom
    with: STATCOM
    instalment: 600000
    instalments: 5
    upkeep: 50000
  - name: svc-tcsc
    from: svc
    with: TCSC
    instalment: 400000
    instalments: 5
    upkeep: 25000
  - name: second-branch
    add:
      branches: [{id: L3-24b, like: L3-24}]
    instalment: 2000000
    instalments: 5
    upkeep: 50000

# Data: Ma (2011), Appendix C. It is not the standard RTS, and its generators never fail. Costs are pounds.
# Assumed: voltages of 0.95 to 1.05; generator limits that grow with the load; the SVC's range and rates; and
# the price of lost load, which the thesis gives as 100 but its tables do not bear out.
