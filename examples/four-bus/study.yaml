title: Minimal cut sets of two delivery points, in a heavy and a light operating state
method: cut-sets

# An invented case, small enough to work by hand. Two sources that never fail feed A and B over four lines.
# B is the cheaper load, and so is shed first. damage.csv makes short interruptions dearer for each MWh.
# Try `--method enumeration --precision 0.1%` to see what the approximation leaves out.
