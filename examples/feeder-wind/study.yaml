title: How much wind a 16-bus distribution network can host with active management, after Ma (2011)
network: radial
flow-check: ac
overvoltage: lose-feeder
years: 100
cost-per-mwh: 2000
hosting-limit-mwh: 70
connection-charge-per-mw: 50000
wind-price-per-mwh: 135
wind-investment-per-mw: 1200000
wind-upkeep: 200000
wind-upkeep-per-mw: 50000

scenarios:
  - name: passive
    sweep: {W.turbines: {from: 2, to: 20, step: 2}}
  - name: svc-storage
    with: [SVC, ES]
    investment: 2000000
    management-charge-per-mwh: 10
    sweep: {W.turbines: {from: 2, to: 20, step: 2}}
  - name: managed
    with: [SVC, ES, WGOC]
    investment: 2000000
    management-charge-per-mwh: 10
    sweep: {W.turbines: {from: 2, to: 20, step: 2}}
  - name: managed-failing
    with: [SVC, ES, WGOC]
    alter: {SVC: {failure_rate_per_yr: 2}, ES: {failure_rate_per_yr: 2}, CU: {failure_rate_per_yr: 2}}
    investment: 2000000
    management-charge-per-mwh: 10
    sweep: {W.turbines: {from: 2, to: 20, step: 2}}
  - name: second-line
    alter: {L9-12: {r_pu: 0.1, x_pu: 0.15}}
    investment: 500000
    sweep: {W.turbines: {from: 2, to: 20, step: 2}}

# Data: Ma (2011), Appendix A and section 5.5. Costs are pounds. Branches do not fail, so a second line 9-12
# is one of half the impedance.
# Assumed: the upper voltage limit, and wind at unity power factor with no array losses.
# Fitted to the thesis's results, which therefore prove nothing here: the wind, the source voltage and the
# lower voltage limit.
