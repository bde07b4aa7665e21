"""Made-up headers and lists of names, saved in each code page, must come back as they were written."""

import gzip
import subprocess
import sys

import pytest

from windclimate.common import text_file
from windclimate.common.text_file import TextFile

NUMBERS = "1999,25.5\n" * 50


def saved(folder, content):
    (folder / "a.csv").write_bytes(content)
    return TextFile(folder / "a.csv")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp850", "Fecha,Ráfaga"),
        ("cp850", "ESTACIÓN,São João,Mérida,Cancún"),
        ("cp437", "Año,Dirección,Temp (°C)"),
        ("mac_roman", "Año,Ráfaga máxima,Querétaro"),
        ("cp1250", "Łódź,Wrocław,Gdańsk,Białystok"),
        ("cp1250", "Datum;Náraz větru;Plzeň"),
        ("cp1251", "Дата;Порыв ветра;Кёльн"),
        ("cp866", "Дата;Порыв ветра;Станция"),
        ("cp1253", "Ημερομηνία;Ριπή ανέμου;Θεσσαλονίκη"),
        ("cp932", "年月日,最大瞬間風速,風向,ポンプ場"),
        ("gbk", "日期,极大风速,风向,站名"),
        ("cp949", "일시,최대순간풍속,지점"),
    ],
)
def test_other_code_pages_keep_their_names(tmp_path, encoding, text):
    file = saved(tmp_path, f"{text}\n{NUMBERS}".encode(encoding))
    assert file.head[0] == text
    assert file.read() == f"{text}\n{NUMBERS}"
    assert text.encode(file.encoding) == text.encode(encoding)


WESTERN_WORDS = (
    "Año AÑO AñO ESTACIóN Peñón Direção SÃO Nº 1ª N°Estación °C ºC 19°26’N W/m² kWh/m²día m³s µg/m³ ±0.5 ¿Racha? ¡Ojo! "
    "“Norte” «Sur» „Böe“ l’Île d´Oeste O’Higgins Vel×10 Racha¹ Racha† ©SMN Davis® Vantage™ €/kWh £ ½h Norte–Sur "
    "Norte—Sur V\xa0max San\xa0Juan Tromsø Ærø Þórshöfn Breiðá Hämeenlinnä Größe Œuvre L'HAŸ Šibenik VitesseÉcart "
    "HumiditéMax Col·legi créée à É … • §3 ‰ Ø"
).split(" ")


@pytest.mark.parametrize("word", WESTERN_WORDS)
def test_windows_1252_stands_alone_or_joined_to_utf8(tmp_path, word):
    text = f"{word},gust\n{NUMBERS}"
    assert saved(tmp_path, text.encode("cp1252")).read() == text
    assert saved(tmp_path, text.encode("cp1252") + text.encode()).read() == text * 2
    assert saved(tmp_path, text.encode() + text.encode("cp1252")).read() == text * 2


def test_a_damaged_byte_does_not_garble_utf8(tmp_path):
    text = "Москва,東京,Łódź\n"
    assert saved(tmp_path, text.encode() + "Омск".encode()[:-1]).read().startswith(text)


def test_the_first_accent_may_come_late(tmp_path, monkeypatch):
    monkeypatch.setattr(text_file, "BLOCK_BYTES", 1000)
    text = NUMBERS * 400 + "Новосибирск,Владивосток"
    content = gzip.compress(text.encode("cp1251"))
    assert saved(tmp_path, content).encoding == "cp1251"
    assert saved(tmp_path, content).read() == text


@pytest.mark.parametrize(
    ("encoding", "name"), [("utf-8", "utf-8"), ("utf-8-sig", "utf-8"), ("utf-16", "utf-16"), ("latin-1", "cp1252")]
)
def test_a_file_names_its_encoding(tmp_path, encoding, name):
    assert saved(tmp_path, f"Año,Racha\n{NUMBERS}".encode(encoding)).encoding == name
    assert saved(tmp_path, NUMBERS.encode()).encoding == "utf-8"


def test_western_files_do_not_load_the_detector(tmp_path):
    path = saved(tmp_path, "Año".encode("cp1252")).path
    script = (
        "import sys, pathlib; from windclimate.common.text_file import TextFile;"
        "TextFile(pathlib.Path(sys.argv[1])).read(); sys.exit('charset_normalizer' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 0
