title: A new 2 Mvar capacitor at bus 30
source: study.yaml
with: N2
