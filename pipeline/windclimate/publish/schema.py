"""Every published column, defined once. Parquet metadata and docs/data-dictionary.md come from here."""

from dataclasses import dataclass, replace
from functools import cache

import pyarrow as pa


@dataclass(frozen=True)
class Column:
    name: str
    type: pa.DataType
    unit: str
    description: str

    def meaning(self, description: str) -> "Column":
        return replace(self, description=description)


@dataclass(frozen=True)
class Table:
    description: str
    columns: tuple[Column, ...]


def text(name: str, description: str) -> Column:
    return Column(name, pa.string(), "", description)


def number(name: str, unit: str, description: str) -> Column:
    return Column(name, pa.float64(), unit, description)


def speed(name: str, description: str) -> Column:
    return number(name, "m/s", description)


def whole(name: str, description: str, unit: str = "") -> Column:
    return Column(name, pa.int64(), unit, description)


def flag(name: str, description: str) -> Column:
    return Column(name, pa.bool_(), "", description)


def moment(name: str, description: str) -> Column:
    return Column(name, pa.timestamp("ms"), "", description)


def table(description: str, *columns: Column) -> Table:
    return Table(description, columns)


STATION = text("station_id", "Station")
SITE = text("site_id", "Station, region or place")
YEAR = whole("year", "Calendar year, or the year in which the season starts")
LATITUDE = number("latitude", "degree", "North of the equator, WGS 84")
LONGITUDE = number("longitude", "degree", "East of Greenwich, WGS 84")
ELEVATION = number("elevation_m", "m", "Above sea level")
HEIGHT = number("height_m", "m", "Above the ground; null if not stated")
PERIOD = whole("return_period_yr", "One over the annual probability of exceedance", "year")
SPEED = speed("speed_ms", "Reference speed: 3 s gust at 10 m over open terrain")
KMH = number("speed_kmh", "km/h", "The same speed")
INTERVAL = (speed("lower_ms", "Lower end of the 95 % interval"), speed("upper_ms", "Upper end of the 95 % interval"))
MODEL = text("model", "Extreme-value model")
LAW = (
    speed("location_ms", "Location of the law, as a GEV of annual maxima"),
    speed("scale_ms", "Scale of that law"),
    number("shape_xi", "", "Shape of that law: positive for a heavy tail, 0 for Gumbel"),
)
SECTOR = number("sector_deg", "degree", "Centre of the sector that the wind comes from; north is 360")
FILE = (text("file", "Raw file, as the catalog names it"), whole("line", "Line of that file; row, in Parquet"))
SYNTHETIC = flag("synthetic", "The release holds synthetic data and is not for design")

TABLES: dict[str, Table] = {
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
    "code_speeds": table(
        "Speeds fixed by law.", text("code", "Building code"), text("zone", "The code's zone"), PERIOD, SPEED
    ),
    "site_zones": table(
        "The legal zones that the catalog puts sites in.",
        SITE,
        text("code", "Building code"),
        text("zone", "The code's zone"),
    ),
    "notes": table(
        "Assumptions, warnings and remarks.",
        text("subject_id", "Station, region, place, map or source"),
        text("kind", "assumption, warning or info"),
        text("text", "The note, in English"),
    ),
    "stations": table(
        "Every station that the catalog or a file names.",
        STATION,
        text("name", "Name, or the id if it has none"),
        LATITUDE,
        LONGITUDE,
        ELEVATION,
        text("region_id", "Region"),
        text(
            "status", "ok, too-short, constant, failed, implausible, no-wind, or tower for a record of wind structure"
        ),
        text("reason", "Why the model was selected, or why there is none"),
        SYNTHETIC,
    ),
    "annual_maxima": table(
        "Each year's maximum. gust_ms is observed_ms times the three factors.",
        STATION,
        YEAR,
        speed("observed_ms", "As measured"),
        speed("gust_ms", "As reference speed"),
        number("coverage", "", "Observed share of the year, weighted to the windy season; null for a table of maxima"),
        flag("used", "Whether the year is fitted"),
        text("reason", "Why it is not"),
        moment("time", "When it blew, on the file's clock; null if only the year is known"),
        text("measured", "gust, or mean if the gust comes by conversion"),
        number("averaging_factor", "", "To a 3 s gust"),
        number("height_factor", "", "To 10 m"),
        number("terrain_factor", "", "To open terrain"),
        *FILE,
    ),
    "quality_flags": table(
        "One row for each value or period that a rule or the catalog picked out.",
        STATION,
        moment("time", "Time of the value, or start of the period"),
        speed("value_ms", "The value as measured; for a period, its largest"),
        text("rule", "Name of the rule"),
        text("action", "rejected, flagged (and kept), accepted or corrected"),
        text("quantity", "gust or mean"),
        moment("end_time", "End of the period; null for one value"),
        whole("n", "Number of values"),
        text("reason", "The finding in words, or the catalog's reason"),
        speed("v50_change_ms", "V50 with the value minus V50 without it; null if it is no speed, or there is no fit"),
        *FILE,
    ),
    "monthly_coverage": table(
        "Observed share of each month.",
        STATION,
        YEAR,
        whole("month", "Calendar month, 1 to 12"),
        number("coverage", "", "From 0 to 1"),
    ),
    "wind_roses": table(
        "How often the wind blew from each sector, as measured.",
        STATION,
        SECTOR.meaning("Centre of the sector; north is 360; null for calm or unknown direction"),
        speed("from_ms", "Lower limit of the class of speed: of the means, or of the gusts if there are no means"),
        number("share", "", "Of all observations"),
    ),
    "fits": table(
        "Every model at every station.",
        STATION,
        MODEL,
        whole("n", "Number of years, or of storms"),
        *LAW,
        text("status", "ok, too-short, constant, failed or implausible"),
        flag("selected", "Whether the design speeds come from this fit"),
        text("reason", "Why the status is not ok"),
        number("p_value", "", "Anderson-Darling goodness of fit, allowing for fitted parameters and ties"),
        speed("threshold_ms", "Threshold of gpd-pot and ximis"),
    ),
    "thresholds": table(
        "The thresholds that were tried for the storms.",
        STATION,
        speed("threshold_ms", "Threshold"),
        whole("n", "Number of storms above it"),
        number("shape_xi", "", "Shape of their generalised Pareto law, by L-moments"),
        number("shape_lower", "", "Lower end of the 95 % interval"),
        number("shape_upper", "", "Upper end of the 95 % interval"),
    ),
    "storm_kinds": table(
        "The Gumbel laws whose product is the mixed model.",
        STATION,
        text("kind", "thunderstorm, other, or a kind from the catalog"),
        whole("n", "Number of storms or years fitted"),
        *LAW[:2],
    ),
    "direction_factors": table(
        "Each sector's V50 over the V50 of all directions.",
        STATION,
        SECTOR,
        number("factor", "", "At most 1; null if some years have no wind from the sector"),
    ),
    "return_levels": table("Return levels of the fits whose status is ok.", STATION, MODEL, PERIOD, SPEED, *INTERVAL),
    "return_curves": table(
        "Each site's design curve at closely spaced return periods. Interpolate on Gumbel paper.",
        SITE,
        number("return_period_yr", "year", PERIOD.description),
        SPEED,
        *INTERVAL,
    ),
    "profiles": table(
        "Power-law and log-law fits of speed against height.",
        STATION,
        SECTOR.meaning("Centre of the sector; north is 360; null for all directions"),
        whole("n", "Number of profiles; for a reconstruction, of levels"),
        number("alpha", "", "Power-law exponent"),
        number("roughness_m", "m", "Roughness length; null where it is not physical"),
        text("basis", "measured, or reconstruction from published exponents"),
        number("alpha_lower", "", "Lower end of the 95 % interval"),
        number("alpha_upper", "", "Upper end of the 95 % interval"),
        number("roughness_lower_m", "m", "Lower end of the 95 % interval"),
        number("roughness_upper_m", "m", "Upper end of the 95 % interval"),
        speed("friction_ms", "Friction velocity"),
        speed("friction_lower_ms", "Lower end of the 95 % interval"),
        speed("friction_upper_ms", "Upper end of the 95 % interval"),
    ),
    "profile_levels": table(
        "The levels behind each station's overall profile.",
        STATION,
        HEIGHT,
        speed("mean_ms", "Mean speed"),
        number("exponent", "", "Power-law exponent against the lowest level"),
    ),
    "turbulence": table(
        "Mean speed and turbulence intensity.",
        STATION,
        HEIGHT,
        whole("n", "Number of samples, or of the logger's intervals"),
        speed("mean_ms", "Mean horizontal speed"),
        number("intensity", "", "Standard deviation over mean, averaged over the intervals"),
        number("mean_s", "s", "Length of an interval"),
        number("sample_s", "s", "Time between samples"),
    ),
    "gust_factors": table(
        "Largest gust over the mean, averaged over the intervals.",
        STATION,
        HEIGHT,
        number("gust_s", "s", "Gust duration"),
        number("mean_s", "s", "Length of an interval"),
        whole("n", "Number of intervals"),
        number("gust_factor", "", "By moving means"),
    ),
    "traces": table(
        "The first samples of each fast record, for drawing.",
        STATION,
        HEIGHT,
        number("elapsed_s", "s", "Since the first sample"),
        speed("speed_ms", "Horizontal speed"),
    ),
}


@cache
def arrow_schema(name: str) -> pa.Schema:
    """The table's bare schema. Descriptions are added when it is published."""
    return pa.schema([(column.name, column.type) for column in TABLES[name].columns])


def described_schema(name: str, metadata: dict[str, str]) -> pa.Schema:
    fields = [
        pa.field(column.name, column.type, metadata={"unit": column.unit, "description": column.description})
        for column in TABLES[name].columns
    ]
    return pa.schema(fields, metadata={"description": TABLES[name].description, **metadata})
