"""The units in which the older codes write their constants."""

from windclimate.common.units import MS_PER_UNIT

PA_PER_KGF_M2 = 9.80665
PA_PER_PSF = 47.880
MS_PER_MPH = MS_PER_UNIT["mph"]
