import pytest

from support import analyse, maxima_csv
from windclimate import InputError
from windclimate.catalog.load import load_catalog

GOOD = (
    '[[station]]\nid = "a"\nname = "Mérida"\n\n[[source]]\nid = "one"\nfiles '
    '= ["a.csv"]\n\n[[source]]\nid = "two"\nfiles = ["a.csv"]\n'
)


@pytest.mark.parametrize(
    ("catalog", "message"),
    [
        (GOOD + "heigth_m = 10\n", r"line 12: unknown key 'heigth_m'. Did you mean 'height_m'"),
        (GOOD + 'units = "furlongs"\n', r"line 12: .*Unknown unit 'furlongs'.*km/h"),
        (GOOD + 'columns = { gusts = "x" }\n', r"line 12: unknown key 'gusts'. Did you mean 'gust'"),
        (GOOD + "height_m = -3\n", r"line 12: cannot use height_m = -3"),
        (GOOD + "height_m = true\n", r"line 12: .*Give a number"),
        (GOOD + "height_m = 10,5\n", r"line 12: this is not valid TOML"),
        (GOOD + "[[source.correction]]\nline = 3\n", r"line 12: the key 'column' is missing"),
        (GOOD.replace("two", "one"), r"line 10: two \[\[source\]\] entries"),
        (GOOD.replace('files = ["a.csv"]', 'files = ["b*.csv"]', 1), r"line 7: no file matches 'b\*.csv'"),
        ("[[sources]]\n", r"line 1: unknown key 'sources'. Did you mean 'source'"),
        ('[source]\nid = "a"\n', r"line 1: .*Write \[\[source\]\]"),
        (GOOD.replace("name", 'zones = { ntc-2004 = "III" }\nname'), r"line 3: .*no zone 'III'"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, catalog, message):
    with pytest.raises(InputError, match="catalog.toml, " + message):
        analyse(tmp_path, catalog, {"a.csv": maxima_csv()})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_line_end_and_letter_case(tmp_path, encoding):
    path = tmp_path / "catalog.toml"
    path.write_bytes(GOOD.replace("name", "Name").replace("\n", "\r\n").encode(encoding))
    assert load_catalog(path).catalog.station[0].name == "Mérida"
