"""The codes' pressure profiles, side by side."""

from pathlib import Path

from matplotlib.figure import Figure

from windclimate.common.language import Translator
from windclimate.design.calculation import Calculation
from windclimate.report.figures.style import COLOURS, mark_synthetic, save, styled


def write_design_figure(calculations: list[Calculation], synthetic: bool, path: Path) -> None:
    loaded = [own for own in calculations if own.response]
    with styled():
        figure = Figure((9.6 if loaded else 6, 4.6), layout="constrained")
        panels = figure.subplots(1, 1 + bool(loaded), squeeze=False)[0]
        for at, own in enumerate(calculations):
            style = {
                "color": COLOURS[at % len(COLOURS)],
                "ls": "--" if at >= len(COLOURS) else "-",
                "marker": "." * (len(own.profile) < 3),
            }
            panels[0].plot(
                own.profile.pressure_pa,
                own.profile.height_m,
                label=f"{own.code}, {own.terrain} ({own.averaging})",
                **style,
            )
        panels[0].set(
            title="Basic pressure, over each code's own averaging time", xlabel="Pressure (Pa)", ylabel="Height (m)"
        )
        panels[0].set_xlim(left=0)
        figure.legend(loc="outside lower center", ncols=3 + bool(loaded))
        if loaded:
            panels[1].barh([own.code for own in loaded], [own.response["base_shear_n"] / 1e6 for own in loaded])
            panels[1].set(title="Along-wind base shear, unfactored", xlabel="Shear (MN)")
            panels[1].invert_yaxis()
        if synthetic:
            mark_synthetic(figure, Translator("en"))
        save(figure, path)
