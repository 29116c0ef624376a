title: "Sizing an offshore farm for Trondheim's energy demand: use `adequa wind trondheim`"
method: exact

# Wuijts (2024), Tables 6.3 and 6.4: DTU 10 MW turbines on a Weibull law fitted to 64 N 8 E, 1980-2019,
# against 214,565 people using 28,095 kWh a year each. The farm has the size that covers that energy.
# Assumed: the load is constant. `adequa run trondheim` shows how far an energy balance is from adequacy.
