"""The tables that calculators read."""

from windclimate.publish.schema.columns import (
    CODE,
    INTERVAL,
    KMH,
    LATITUDE,
    LONGITUDE,
    MODEL,
    PERIOD,
    SITE,
    SPEED,
    SYNTHETIC,
    table,
    text,
    whole,
)

TABLES = {
    "design_speeds": table(
        "Design speeds at 10 m over open terrain. They are estimates, and never replace a legal value.",
        SITE,
        text("site_kind", "station, region or place"),
        LATITUDE,
        LONGITUDE,
        PERIOD,
        whole("averaging_s", "Averaging time: 3, 600 or 3600", "s"),
        SPEED.meaning("Speed over that averaging time"),
        KMH,
        *INTERVAL,
        MODEL,
        text("basis", "Where the speed comes from, in words"),
        SYNTHETIC,
    ),
    "code_speeds": table("Speeds fixed by law.", CODE, text("zone", "The code's zone"), PERIOD, SPEED),
    "site_zones": table(
        "The legal zones that the catalog puts sites in.",
        SITE,
        CODE,
        text("zone", "The code's zone"),
    ),
    "notes": table(
        "Assumptions, warnings and remarks.",
        text("subject_id", "Station, region, place, map or source"),
        text("kind", "assumption, warning or info"),
        text("text", "The note, in English"),
    ),
}
