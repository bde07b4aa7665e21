"""Made-up files in the shape of a Campbell logger's and of the SMN's."""

import numpy as np
import pandas as pd
import pytest

from support import DATA, needs_data, read, read_text


def frame(record):
    return pd.DataFrame(record.data)


def test_toa5(tmp_path):
    content = (
        '"TOA5","Azotea","CR1000"\n"TIMESTAMP","RECORD","Temp_Max","WS_ms_Max","WS_ms_TMx","WS_ms_Avg","WindDir"\n'
        '"TS","RN","C","meters/second","","meters/second","degrees"\n"","","Max","Max","TMx","Avg","Smp"\n'
        '"2020-01-01 01:00:00",1,30,12.5,"2020-01-01 00:14:00",6,90\n"2020-01-01 02:00:00",2,30,"NAN","",5,95\n'
    )
    (record,) = read_text(tmp_path, content)
    assert record.station.id == "Azotea"
    np.testing.assert_array_equal(
        frame(record)[["gust_ms", "mean_ms", "direction_deg"]], [[12.5, 6, 90], [np.nan, 5, 95]]
    )


@pytest.mark.parametrize(
    "content",
    [
        "Servicio Meteorológico Nacional\nEstación:,INVENTADA\nLatitud:,19.5\nLongitud:,-99.1\n\n"
        "Fecha Local,Fecha UTC,Dirección del Viento (grados),Dirección de ráfaga (grados),Rapidez de viento (km/h),Rapidez de ráfaga (km/h),\n"
        "2023-04-15 10:20:00,2023-04-15 16:20:00,100,120,18,36,\n".encode("latin-1"),
        "fecha,DirViento,DirRafaga,RapViento,RapRafaga\n15/04/2023 10:20,100,120,18,36\n",
        "Date,Time,Dir,WSMDir,WSK,WSMK\n15/04/2023,10:20,100,120,18,36\n",
    ],
)
def test_smn(tmp_path, content):
    (record,) = read_text(tmp_path, content)
    assert frame(record)[["time", "gust_ms", "mean_ms", "direction_deg"]].iloc[0].tolist() == [
        pd.Timestamp("2023-04-15 10:20"),
        10,
        5,
        120,
    ]
    assert record.mean_s == 600
    if isinstance(content, bytes):
        assert (record.station.id, record.station.longitude) == ("INVENTADA", -99.1)


SMN_NAMES = ["Fecha Local", "Fecha UTC", "Temperatura del Aire (°C)", "Dirección del Viento (grados)", "Rapidez de viento (km/h)", "Dirección de ráfaga (grados)", "Rapidez de ráfaga (km/h)"]  # fmt: skip
SMN_SITE = ["Servicio Meteorológico Nacional", "Red: SMN-EMA", "Estación: EL PEÑÓN", "Latitud (N): 20.5", "Longitud (O): -100.25", "Altitud: 1800", ""]  # fmt: skip
SMN_UNTOUCHED = "\r\n".join(
    [
        *SMN_SITE,
        ",".join(f'"{name}"' for name in SMN_NAMES),
        "2022-05-14 23:50:00,2022-05-15 05:50:00,///,90,18,100,36",
        "2022-05-14 23:40:00,2022-05-15 05:40:00,20,///,///,///,///",
        "2022-05-14 23:30:00,2022-05-15 05:30:00,20,80,9,70,18\r\n",
    ]
)
SMN_RESAVED = "\n".join(
    [
        *(line + ",,,,,," for line in SMN_SITE),
        ",".join(SMN_NAMES),
        "14/05/2022 23:50,15/05/2022 05:50,,90,18,100,36",
        "14/05/2022 23:40,15/05/2022 05:40,20,,,,",
        "14/05/2022 23:30,15/05/2022 05:30,20,80,9,70,18\n",
    ]
)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "cp850", "mac_roman"])
@pytest.mark.parametrize("content", [SMN_UNTOUCHED, SMN_RESAVED], ids=["untouched", "resaved"])
def test_smn_export(tmp_path, content, encoding):
    (record,) = read_text(tmp_path, content.encode(encoding))
    station = record.station
    assert (station.id, station.latitude, station.longitude, station.elevation_m) == ("EL PEÑÓN", 20.5, -100.25, 1800)
    rows = frame(record).dropna(subset="gust_ms").sort_values("time")
    assert rows.time.tolist() == [pd.Timestamp("2022-05-14 23:30"), pd.Timestamp("2022-05-14 23:50")]
    np.testing.assert_allclose(rows[["gust_ms", "mean_ms", "direction_deg"]], [[5, 2.5, 70], [10, 5, 100]])


@needs_data
def test_a_real_smn_export():
    """The reading is that of the data's README."""
    (record,) = read(next((DATA / "mx-smn").glob("*.csv")))
    largest = frame(record).sort_values("gust_ms").dropna(subset="gust_ms").iloc[-1]
    assert (largest.gust_ms * 3.6, largest.time) == (pytest.approx(35.28), pd.Timestamp("2023-03-06 15:50"))
    assert (record.station.id, record.mean_s) == ("PUEBLA", 600)
    assert record.station.longitude < 0
