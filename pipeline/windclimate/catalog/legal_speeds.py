"""The legal zones that a catalog may put a site in, with the speeds that the law fixes for them."""

# Code, zone, return period. 3 s gusts at 10 m over open terrain (Pérez León 2016, table 2.4).
LEGAL_SPEEDS_MS = {
    "ntc-2004": {"I": {10: 31.0, 50: 36.0, 200: 39.0}, "II": {10: 28.0, 50: 32.0, 200: 35.0}},
}
