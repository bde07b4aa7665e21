"""Commands that need no catalog and no warehouse."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from windclimate.catalog.choices import DEFAULT_RETURN_PERIODS, MODELS
from windclimate.common import averaging
from windclimate.common.units import MS_PER_UNIT, parse_duration, parse_unit
from windclimate_flows.cli.options import ExceedOption, JsonOption, LifeOption, UnitsOption
from windclimate_flows.cli.risk import print_risk, risk_of
from windclimate_flows.console import print_json


def convert(
    speed: Annotated[float, Argument(help="A storm's largest speed, at 10 m over open terrain.")],
    from_time: Annotated[str, Option("--from", metavar="TIME", help="Its averaging time, from 1s to 1h.")],
    to_time: Annotated[str, Option("--to", metavar="TIME", help="The averaging time wanted.")],
    units: UnitsOption = "m/s",
    method: Annotated[str, Option(metavar="M", help=f"{', '.join(averaging.METHODS)}.")] = "durst",
    as_json: JsonOption = False,
) -> None:
    """Convert a speed to another averaging time.

    \b
    Examples:
      windclimate convert 36 --from 3s --to 10min
      windclimate convert 130 --units km/h --from 3s --to 1h --method cfe
    """
    speed_ms = averaging.convert(speed, from_time, to_time, units=units, method=method)
    if as_json:
        print_json({"speed_ms": speed_ms, "averaging_s": parse_duration(to_time), "method": method.lower()})
        return
    shown = dict.fromkeys((parse_unit(units), "m/s", "km/h"))
    print(
        " = ".join(f"{speed_ms / MS_PER_UNIT[unit]:.2f} {unit}" for unit in shown),
        f"over {parse_duration(to_time):g} s ({method})",
    )


def fit(
    file: Annotated[Path, Argument(help="One station's annual maxima or time series.")],
    units: Annotated[str | None, Option(metavar="U", help="Of the speeds, if the file does not say.")] = None,
    model: Annotated[str | None, Option(metavar="M", help=f"{', '.join(MODELS)}. Default: chosen by rule.")] = None,
    return_period: Annotated[
        list[int] | None, Option(metavar="YEARS", help="May be repeated. Default: 10, 50, 200.")
    ] = None,
    station: Annotated[str | None, Option(metavar="ID", help="Which station, if the file holds several.")] = None,
    gust_column: Annotated[str | None, Option(metavar="NAME", help="The gusts' column, if not recognised.")] = None,
    time_column: Annotated[str | None, Option(metavar="NAME", help="The times' column, if not recognised.")] = None,
    date_order: Annotated[str | None, Option(metavar="ORDER", help="dmy, mdy or ymd, if ambiguous.")] = None,
    decimal: Annotated[str | None, Option(metavar="MARK", help="The decimal mark, if ambiguous.")] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="Which sheet of a workbook.")] = None,
    exceed: ExceedOption = None,
    life: LifeOption = 50,
    plot: Annotated[Path | None, Option(metavar="IMAGE", help="Draw the fit to this .png, .svg or .pdf file.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Fit one station's file, and print its return levels.

    The speeds are taken to be at 10 m over open terrain; other heights and terrains need a catalog.

    \b
    Examples:
      windclimate fit maxima.csv --units km/h
      windclimate fit gusts.xlsx --model gev-ml --return-period 700 --json
      windclimate fit gusts.csv --exceed 40 --life 50 --plot fit.png
    """
    from windclimate.stations.single_file import fit_file
    from windclimate_flows.cli.fit_output import fit_json, print_fit, tables_of, tell_findings

    periods = return_period or list(DEFAULT_RETURN_PERIODS)
    reading = {"units": units, "station": station, "date_order": date_order, "decimal": decimal, "sheet": sheet}
    fitted = fit_file(file, model, periods, columns={"gust": gust_column, "time": time_column}, **reading)
    tables = tables_of(fitted)
    tell_findings(tables)
    risk = risk_of(fitted.curve, exceed, life)
    if plot:
        from windclimate.report.page import write_fit_figure

        write_fit_figure(tables.table, plot)
    if as_json:
        print_json(fit_json(fitted) | risk)
    else:
        print_fit(fitted)
        print_risk(risk)
