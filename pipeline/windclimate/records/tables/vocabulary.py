"""What column names, month names, points of the compass and "no data" marks mean, mostly in English and Spanish.

A name only proposes a role. `evidence` says whether the values agree.
"""

import math
import re
import unicodedata
from functools import lru_cache

from windclimate.records.tables.unit_names import states_degrees, states_other_unit, unit_in

_MARKS = "- -- --- ---- — – . .. ... ? * ** *** / // /// //// m na n/a n.a. nan null none nulo nd n/d n.d. sd s/d s.d."
_WORDS = "s/r,sr,#n/a,#n/d,missing,no data,nodata,no record,faltante,no disponible,sin dato,sin datos,sin registro"
MISSING = frozenset(["", *_MARKS.split(), *_WORDS.split(","), "no hay registro", "no hay dato", "no hay datos"])

_MONTHS = (
    "january enero",
    "february febrero",
    "march marzo mzo",
    "april abril",
    "may mayo",
    "june junio",
    "july julio",
    "august agosto",
    "september septiembre setiembre sept",
    "october octubre",
    "november noviembre",
    "december diciembre",
)
MONTHS = {
    form: number for number, names in enumerate(_MONTHS, 1) for name in names.split() for form in (name, name[:3])
}

# Degrees by name. Spanish writes "o" for the west.
_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
COMPASS = {name: 22.5 * index for index, point in enumerate(_POINTS) for name in (point, point.replace("w", "o"))}
COMPASS |= dict.fromkeys(("vrb", "var", "variable", "calm", "calma", "c"), math.nan)


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DIRECTION = _set("dir direction direccion wd wdir winddir drct rumbo vane windrichtung wsmdir direcao direzione")
_GUST = _set(
    "gust gusts gst racha rachas rafaga rafagas windgust windspitze vmax wsmax wsmk fxx"
    " rajada rajadas rafale rafales raffica raffiche windboe windboen boe boen windstoot"
)
_LARGEST = _set("max maximum maxima maximo maximas maximos maximums peak pico hi high highest")
_SPEED = _set(
    "speed speeds wspeed windspeed ws wspd spd wsk vel velocidad "
    "velocidades rapidez rap velocidade wind viento vento v windgeschwindigkeit"
)
_MEAN = _set("mean avg average media medio promedio prom sostenido sostenida sustained")
_SPREAD = _set("sd std stdev dev deviation desviacion sigma ti intensity intensidad min minimum minima minimo")
_OTHER = _set(
    "temp temperature temperatura lufttemperatur rh humidity humedad rain lluvia precipitacion precipitation press"
    " pressure presion rad radiacion radiation chill run batt battery bateria flag quality calidad code tmx tmn"
    " rainfall precip prcp tmax tmin dew visibility visibilidad evaporacion evaporation chuva pressao umidade"
)
_CLOCK = _set("time hora hour hr hh")
_DATE = _set("date fecha datum timestamp datetime fechahora valid yyyymmdd stamp")
_EXACT = {
    "year": _set("year yr ano anio anno yyyy years anos"),
    "month": _set("month mes mo months meses"),
    "day": _set("day dia dy"),
    "day_of_year": _set("doy dayofyear julianday diajuliano jday"),
    "minute": _set("minute minuto minutes minutos"),
    "station": _set("station estacion site sitio id stn stationid idestacion estacionid siteid clave ghcnid"),
    "name": _set("name nombre stationname nombreestacion"),
    "latitude": _set("lat latitude latitud"),
    "longitude": _set("lon long lng longitude longitud"),
    "elevation": _set("elevation elevationm elev elevm alt altitude altitud altitudm elevacion elevacionm msnm"),
    "region": _set("region regionid"),
    "height": _set("height heightm altura alturam z zm"),
    "exponent": _set("exponent exponente"),
    "index": _set("index indice n no num numero sample muestra record"),
}
_STATION_IDS = _set(
    "stationsid idstation stationcode stationno stationnumber stnid indicativo climateid climateidentifier"
    " codigoestacion claveestacion cveestacion estacao wmo wmoid icao"
)
_PLACES = _set("location locationname city town ciudad localidad lugar airport aeropuerto observatorio")
_ROLE_OF_NAME = {name: role for role, names in _EXACT.items() for name in names}
# Digits and their punctuation, or a date with its month in letters.
_VALUE = re.compile(
    r"[-+−'\s<>≤≥]*[.,]?\d[\d\s.,:/+\-eETZ]*[*†‡]*"
    r"|\d\d?:\d\d ?[ap]m?|\d{3,4} UTC"
    r"|\d{1,4}[-/ .](?:de )?[a-zA-Z]{3,10}[-/ .,]+(?:de )?\d.*"
)
_DATE_VALUE = re.compile(r"\d{1,4}[-/.]\w+[-/.]\d|\d{4}-\d\d$|(1[7-9]|2[01])\d\d[01]\d[0-3]\d(\d\d){0,3}(\.0)?$")
_YEAR = re.compile(r"(1[7-9]|2[01])\d\d(\.0)?")  # 1700 to 2199


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case, without accents or outer spaces."""
    if text.isascii():
        return text.strip().lower()
    letters = unicodedata.normalize("NFKD", text)
    accents_and_invisibles = ("Mn", "Cf")
    bare = "".join(letter for letter in letters if unicodedata.category(letter) not in accents_and_invisibles)
    return bare.strip().lower()


@lru_cache(maxsize=4096)
def squash(name: str) -> str:
    """A name reduced to letters and digits, so that spellings of it compare equal."""
    return re.sub(r"[\W_]", "", plain(name))


def words(name: str) -> list[str]:
    """A name's plain words and numbers: "WindSpeed_10m" gives wind, speed, 10 and m."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"[a-z]+|\d+(?:\.\d+)?", plain(spaced))


def is_missing(cell: str) -> bool:
    return plain(cell) in MISSING


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    """Whether a cell looks like a number or a date, and so unlike a name."""
    return bool(_VALUE.fullmatch(cell.strip()))


def is_time(cell: str) -> bool:
    """A year or a date."""
    return is_year(cell) or (is_value(cell) and bool(_DATE_VALUE.match(cell)))


def is_year(cell: str) -> bool:
    return bool(_YEAR.fullmatch(cell))


@lru_cache(maxsize=4096)
def role_of(name: str) -> str | None:
    """What a column holds, judging by its name. "speed" is a speed that says neither gust nor mean."""
    if role := _ROLE_OF_NAME.get(squash(name)):
        return role
    parts = set(words(name)) | _compound_parts(squash(name))
    if parts & _OTHER:
        return None
    if parts & _DATE:
        return "date"
    if parts & _CLOCK and not (unit_in(name) or parts & _MEAN):
        return "clock"
    if parts & _SPREAD and not re.search(r"\d[ _-]?min", plain(name)):  # "10 min" is no minimum
        return None
    if parts & _DIRECTION or (states_degrees(name) and parts & (_GUST | _SPEED)):
        return "direction"
    if states_other_unit(name):
        return None
    if parts & _GUST:
        return "gust"
    is_speed = bool(parts & _SPEED or unit_in(name))
    if parts & _MEAN and (is_speed or parts <= _MEAN):
        return "mean"
    if parts & _LARGEST and (is_speed or parts <= _LARGEST | {"annual", "anual", "daily", "diaria"}):
        return "gust"
    return "speed" if is_speed else None


def names_other_quantity(name: str) -> bool:
    return bool(set(words(name)) & _OTHER) or states_other_unit(name)


def names_spread(name: str) -> bool:
    """A standard deviation, an intensity or a minimum."""
    return bool(set(words(name)) & _SPREAD)


def names_station_id(name: str) -> bool:
    """Such a column is the station only where it holds several: a file of one keeps the file's name."""
    return squash(name) in _STATION_IDS


def names_place(name: str) -> bool:
    """Such a column is the station only where it tells repeated times apart: it may also name a storm."""
    return squash(name) in _PLACES or role_of(name) == "name"


def names_largest(name: str) -> bool:
    return bool(set(words(name)) & _LARGEST)


def names_gust(name: str) -> bool:
    return bool((set(words(name)) | _compound_parts(squash(name))) & _GUST)


def _compound_parts(name: str) -> set[str]:
    """The two words of a name such as "velocidadracha", whose letter case no longer separates them."""
    known = _DIRECTION | _GUST | _LARGEST | _SPEED | _MEAN
    parts = set()
    for cut in range(2, len(name)):
        halves = {name[:cut], name[cut:]}
        if halves <= known:
            parts |= halves
    return parts
