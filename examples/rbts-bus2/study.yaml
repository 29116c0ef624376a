title: The distribution network at Bus 2 of the RBTS, with its six cases of protection
switching-h: 1

scenarios:
  - name: A
    title: Disconnects, fuses and ties; transformers are repaired
  - name: B
    title: None of the three
    alter: {"main-*": {from_device: ~}, "lateral-*": {from_device: ~}}
    remove: tie-*
  - name: C
    title: Fuses alone
    alter: {"main-*": {from_device: ~}}
    remove: tie-*
  - name: D
    title: Disconnects and ties
    alter: {"lateral-*": {from_device: ~}}
  - name: E
    title: As A, and transformers are replaced
    spares: true
  - name: F
    title: Disconnects alone
    alter: {"lateral-*": {from_device: ~}}
    remove: tie-*

# Data: Allan, Billinton, Sjarief, Goel and So (1991), IEEE Transactions on Power Systems 6(2), as given with
# Bratvold's Extended-RELRAD. Lines are overhead, and loads are the average ones. A feeder always has its breaker.
