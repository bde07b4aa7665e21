"""One module for each code. Symbols follow the code's own, so that a result can be checked against it.

Only INIFED's standard was read directly. The other codes are taken from three theses: Arce León (1985), Pérez León
(2016), and "the tall-building thesis", on accelerations, whose title page is lost. Numbers of tables and equations are
those of these sources. "Recalled" marks what was rebuilt from general knowledge of a code: compare it with the code
itself before relying on it. docs/design-codes.md lists where results depart from the printed ones.

Unless a function says otherwise, units are SI and:

    H or h, B or b, D   the building's height, width across the wind and depth along it, m
    z                   height above the ground, m
    n, zeta             the first mode's frequency in Hz, and its damping ratio. The mode is straight
    m                   mass per metre of height, kg/m
    rho, rho_b          density of the air and of the building, kg/m3
    A(x), P(N, c)       `admittance` and `peak_factor` of design.gust_response

The fields of a module's named tuples of terms are the keys of a calculation's `values`, in order.
"""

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
