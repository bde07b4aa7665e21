"""How often the 95 % intervals of V50 and V200 hold the truth, in 2,000 simulated records each."""

import harness  # noqa: F401

from simulation import coverage
from windclimate.extremes.annual import ANNUAL_MODELS

for model in ANNUAL_MODELS:
    gumbel = [(years, 0) for years in (10, 20, 40)]
    gev = [(years, shape) for years in (20, 40) for shape in (-0.2, 0, 0.2)]
    for years, shape in {"gumbel": gumbel, "gev": gev}.get(model.split("-")[0], []):
        print(
            f"{model:18} {years} years, xi {shape:+.1f}:",
            (100 * coverage(model, years, shape, 2000)).round(1),
            flush=True,
        )
