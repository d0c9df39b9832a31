"""`gospa vectors`."""

from pathlib import Path
from typing import Annotated

from . import oracle_options as o
from .oracle_options import ASKED, option
from .shared import JsonFile, PlotFile, Seed, check_outputs, write_json


def vectors(
    csv: Annotated[Path | None, option(None, "--csv", "FILE", "Write the suite as CSV.")] = None,
    schema: Annotated[
        str | None, option(None, "--schema", "FILE", "Write the suite's JSON Schema.")
    ] = None,
    grade: Annotated[
        Path | None, option(None, "--grade", "FILE", "Grade these answers: JSON or CSV.")
    ] = None,
    suite: Annotated[
        Path | None, option(None, "--suite", "FILE", "The saved JSON suite that they answer.")
    ] = None,
    metric: Annotated[str, option(ASKED, "--metric", "NAME", o.METRICS)] = "gospa",
    alpha: o.Alphas = None,
    p: o.Powers = None,
    dim: o.Dims = None,
    max_size: o.MaxSize = 300,
    base: o.Base = None,
    precision: o.Precision = None,
    strict: o.Strict = False,
    components: o.Components = None,
    index_base: o.IndexBase = None,
    far_pairs: o.FarPairs = None,
    form: o.Form = None,
    weights: o.Weights = None,
    window: o.Window = None,
    known_failures: o.KnownFailures = None,
    junit: o.JunitFile = None,
    seed: Seed = 0,
    json: JsonFile = None,
    plot: PlotFile = None,
) -> None:
    """Write test vectors (to standard output if no file is named), or grade answers to them."""
    from .. import vectors as library
    from .._candidates.conventions import Conventions

    def generate() -> dict[str, object]:
        return library.generate(
            metric=metric,
            alpha=alpha,
            p=p,
            dim=dim,
            max_size=max_size,
            base=base,
            precision=precision,
            form=form,
            weights=weights,
            window=window,
            seed=seed,
        )

    check_outputs([json, csv, schema, junit, plot], [grade, suite, known_failures])
    if grade is None:
        if suite or junit or plot or known_failures:
            raise ValueError("--suite, --junit, --plot and --known-failures go with --grade")
        if json or csv or not schema:
            made = generate()
            if csv:
                library.save_csv(made, csv)
            write_json(json or (None if csv else "-"), made)
        write_json(schema, library.schema())
        return
    if csv or schema:
        raise ValueError("--csv and --schema write the suite, and do not go with --grade")
    if suite and (base or form or weights or window is not None):
        raise ValueError(
            "--base, --form, --weights and --window do not go with --suite, which has its own"
        )
    given = Conventions(components=components, index_base=index_base, far_pairs=far_pairs)
    report = library.grade(
        grade,
        suite or generate(),
        precision=precision,
        conventions=given,
        strict=strict,
        known_failures=known_failures,
    )
    o.finish(report, json, junit, plot)
