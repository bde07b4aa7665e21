"""Made-up files in the shape of a Campbell logger's and of the SMN's."""

import numpy as np
import pandas as pd
import pytest

from support import read_text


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
