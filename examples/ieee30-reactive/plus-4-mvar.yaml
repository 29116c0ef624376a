title: A new 4 Mvar capacitor at bus 30
source: study.yaml
with: N4
