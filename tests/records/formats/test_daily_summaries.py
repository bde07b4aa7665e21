"""Made-up files in the shape of GSOD's and KNMI's."""

import numpy as np
import pandas as pd
import pytest

from support import read_text

KT = 1852 / 3600


def frame(record):
    return pd.DataFrame(record.data)


@pytest.mark.parametrize(
    "content",
    [
        '"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","MXSPD","GUST","FRSHTT"\n'
        '"01234599999","2015-01-01","0.0","0.0","999.9"," 20.0"," 40.0","010010"\n'
        '"01234599999","2015-01-02","0.0","0.0","999.9"," 10.0","999.9","010000"\n',
        "STN--- WBAN   YEARMODA    TEMP       DEWP      SLP        STP       VISIB      WDSP     MXSPD   GUST    MAX     MIN   PRCP   SNDP   FRSHTT\n"
        "012345 99999  20150101    50.0 24    40.0 24  1010.0 19  1000.0 24    5.0 24    9.0 24   20.0   40.0    60.0*   40.0*  0.00G 999.9  010010\n"
        "012345 99999  20150102    50.0 24    40.0 24  1010.0 19  1000.0 24    5.0 24    9.0 24   10.0  999.9    60.0    40.0   0.00G 999.9  010000\n",
    ],
)
def test_gsod(tmp_path, content):
    (record,) = read_text(tmp_path, content)
    assert (record.station.id, record.station.latitude, record.sparse_gusts) == ("01234599999", None, True)
    np.testing.assert_allclose(record.data["gust_ms"], [40 * KT, np.nan])
    np.testing.assert_allclose(record.data["mean_ms"], [20 * KT, 10 * KT])
    assert record.data["thunder"].tolist() == [1, 0]


def test_knmi_daily_and_hourly(tmp_path):
    daily = "BRON: made up\r\nFXX = gust\r\n# 999    5.180   52.100    1.90  Nergens\r\n\r\n# STN,YYYYMMDD,DDVEC,   FG,  FHX,  FXX\r\n\r\n  999,19991231,    0,   50,   90,  250\r\n  999,20000101,  360,     ,     ,     \r\n"
    (record,) = read_text(tmp_path, daily)
    assert (record.station.name, record.station.latitude, record.mean_s) == ("Nergens", 52.1, 3600)
    np.testing.assert_array_equal(
        frame(record)[["gust_ms", "mean_ms", "direction_deg", "line"]], [[25, 9, np.nan, 7], [np.nan, np.nan, 360, 8]]
    )
    (record,) = read_text(tmp_path, "# STN,YYYYMMDD,HH,DD,FH,FX\n999,19991231,24,990,100,200\n")
    assert record.data["time"][0] == np.datetime64("1999-12-31T23:00")
