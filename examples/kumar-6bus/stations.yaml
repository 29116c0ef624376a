title: With common-cause and station events
source: study.yaml
with: CC1,CC2,S1,S2,S3

# The thesis does not publish its station events. S1 to S3 are illustrative, and not its data.
