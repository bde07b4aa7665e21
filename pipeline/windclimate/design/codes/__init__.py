"""One module for each code. Symbols follow the code's own, so that a result can be checked against it."""

from windclimate.design.codes import aij, ansi, as_nzs, asce_7, asce_1961, cfe, eurocode, nbcc, ntc, rcdf, simiu

CODES = {
    "cfe-2020": cfe.CODE,
    "ntc-2004": ntc.CODE,
    "asce-7-05": asce_7.CODE,
    "en-1991": eurocode.CODE,
    "as-nzs-2002": as_nzs.CODE,
    "aij-2004": aij.CODE,
    "nbcc-1995": nbcc.CODE,
    "simiu": simiu.CODE,
    "rcdf-1976": rcdf.CODE,
    "asce-1961": asce_1961.CODE,
    "ansi-1982": ansi.CODE,
}
