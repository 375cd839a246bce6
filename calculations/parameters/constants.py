"""Normal conditions, to which every volume of gas refers."""

NORMAL_KPA = 101.325
NORMAL_K = 273.15
