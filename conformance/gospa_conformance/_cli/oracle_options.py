"""The options and the output that `gospa check` and `gospa vectors` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .shared import console, write_json

if TYPE_CHECKING:
    from .._reports.report import Report

METRICS = "gospa, ospa, tgospa or ospa2."
ASKED, CALLED, FOR_CI = "What is asked", "Conventions (worked out if not given)", "For CI"


def option(panel: str | None, flags: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flags, metavar=metavar, help=help, rich_help_panel=panel)


Alphas = Annotated[list[float] | None, option(ASKED, "--alpha", "A", "Only this; repeatable.")]
Powers = Annotated[list[float] | None, option(ASKED, "-p", "P", "Only this; repeatable.")]
Dims = Annotated[list[int] | None, option(ASKED, "--dim", "N", "Only this; repeatable.")]
MaxSize = Annotated[int, option(ASKED, "--max-size", "N", "The most members of a set.")]
Base = Annotated[
    str | None,
    option(
        ASKED, "--base", "NAME", "euclidean, manhattan, chebyshev; for trajectories also p-norm."
    ),
]
Precision = Annotated[
    str | None, option(ASKED, "--precision", "double|single", "Allow the rounding of such floats.")
]
Form = Annotated[str | None, option(CALLED, "--form", "lp|integer|both", "Of T-GOSPA.")]
Weights = Annotated[
    str | None,
    option(CALLED, "--weights", "KIND", "T-GOSPA's: none, separate, steps, next or previous."),
]
Window = Annotated[
    bool | None, option(CALLED, "--window/--no-window", None, "Whether OSPA(2) takes a window.")
]
Strict = Annotated[bool, option(ASKED, "--strict", None, "Fail on overflow and underflow too.")]
Components = Annotated[
    str | None, option(CALLED, "--components", "FORM", "powers, roots, counts or root-counts.")
]
IndexBase = Annotated[int | None, option(CALLED, "--index-base", "0|1", "Where indices start.")]
FarPairs = Annotated[
    bool | None,
    option(CALLED, "--far-pairs/--no-far-pairs", None, "The assignment may keep pairs beyond c."),
]
JunitFile = Annotated[Path | None, option(FOR_CI, "--junit", "FILE", "Write JUnit XML.")]
KnownFailures = Annotated[
    Path | None, option(FOR_CI, "--known-failures", "FILE", "Ids of findings that do not fail.")
]


def finish(report: "Report", json: str | None, junit: Path | None, plot: Path | None) -> None:
    from rich.text import Text

    text = Text(str(report))
    text.highlight_regex(r"(?m)^PASS\b", "bold green")
    text.highlight_regex(r"(?m)^FAIL\b", "bold red")
    console(stderr=json == "-").print(text, soft_wrap=True)
    write_json(json, report.to_json())
    if junit:
        report.save_junit(junit)
    if plot:
        report.plot(plot)
    raise typer.Exit(0 if report.passed else 1)
