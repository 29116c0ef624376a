title: With the common-cause outages of Table D-1
source: study.yaml
with: CC1,CC2
