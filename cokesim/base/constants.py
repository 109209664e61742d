"""Physical constants, and the factors between units."""

ZERO_C = 273.15  # K
DATUM = 298.0  # K; every sensible enthalpy is zero here
BOILING = 373.15  # K
HOUR = 3600.0  # s

ASH_HEAT_CAPACITY = 950.0  # J/(kg K)
WATER_HEAT_CAPACITY = 4190.0  # J/(kg K)
LATENT_HEAT = 2.257e6  # J/kg, of water at BOILING
STEAM_ENTHALPY = WATER_HEAT_CAPACITY * (BOILING - DATUM) + LATENT_HEAT  # J/kg

MOLAR_VOLUME = 0.022414  # m³/mol at 0 °C and 101.325 kPa
PRESSURE = 101.325  # kPa
STEFAN_BOLTZMANN = 5.670374e-8  # W/(m² K⁴)
EMISSIVITY = 0.85  # of brick and of coke
