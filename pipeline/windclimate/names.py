"""Names that the catalog checks and later stages implement, and the speeds fixed by law."""

FORMAT_VERSION = 1  # of a release
DEFAULT_RETURN_PERIODS = (10, 50, 200)
FORMATS: tuple[str, ...] = (
    "table",
    "toa5",
    "knmi",
    "isd",
    "gsod",
    "ghcnh",
    "iem",
    "smn",
    "ksc-tower",
    "nrg",
    "windographer",
    "hurdat2",
)
MODELS = (
    "gumbel-ml",
    "gumbel-lmom",
    "gumbel-moments",
    "gumbel-gringorten",
    "gumbel-blue",
    "frechet-grouped",
    "frechet-ls",
    "gev-ml",
    "gev-lmom",
    "gev-penalised",
    "gpd-pot",
    "ximis",
    "mixed",
    "regional",
)

# Code, zone, return period. 3 s gusts at 10 m over open terrain (Pérez León 2016, table 2.4).
LEGAL_SPEEDS_MS = {
    "ntc-2004": {"I": {10: 31.0, 50: 36.0, 200: 39.0}, "II": {10: 28.0, 50: 32.0, 200: 35.0}},
}
