title: RBTS generation with 100 wind turbines of 225 kW, solved exactly
method: exact

# The rbts example, with the farm of Wuijts (2024), Table 5.8: the turbine of Billinton, Chen and
# Ghajar (1996), whose speeds are 12, 38 and 80 km/h, on a Weibull law fitted to North Battleford.
# Assumed: the farm's bus, and the turbines' repair time. Neither affects the exact result.
# Try `adequa wind rbts-wind`, or --method sampling to include the network.
