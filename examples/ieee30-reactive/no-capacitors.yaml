title: Without the six capacitors
source: study.yaml
without: C5,C6,C7,C8,C9,C10
