"""Values as JSON for the worker, and as source code for a snippet."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...values import Argument, BaseDistance, Instance, Table, Tensor

_IMPORTS = {"np.": "import numpy as np", "torch.": "import torch", "types.": "import types"}
_REDUCERS = {1: "add", 2: "hypot", math.inf: "maximum"}


def tagged_arguments(arguments: Sequence[Argument]) -> list[tuple[str | None, Any]]:
    return [(keyword, _tagged(value)) for keyword, value in arguments]


def _tagged(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return {"array": value.ravel().tolist(), "shape": value.shape, "type": value.dtype.name}
    if isinstance(value, Tensor):
        return {"tensor": _tagged(value.array)}
    if isinstance(value, BaseDistance):
        return {"code": _literal(value)}
    if isinstance(value, Table):
        return {"table": [[_tagged(key), _tagged(entry)] for key, entry in value.items()]}
    if isinstance(value, dict):
        fields = {name: _tagged(entry) for name, entry in value.items()}
        return {"record": fields, "kind": value.kind if isinstance(value, Instance) else ""}
    if isinstance(value, tuple):
        return {"tuple": [_tagged(entry) for entry in value]}
    return [_tagged(entry) for entry in value] if isinstance(value, list) else value


def imports(code: Sequence[str]) -> list[str]:
    return [line for use, line in _IMPORTS.items() if any(use in text for text in code)]


def argument_list(arguments: Sequence[Argument]) -> str:
    return ", ".join(f"{key}={_literal(v)}" if key else _literal(v) for key, v in arguments)


def _literal(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"np.array({_literal(value.tolist())})" if value.size else f"np.empty({value.shape})"
    if isinstance(value, Tensor):
        array, kind = value.array, f"dtype=torch.{value.array.dtype.name}"
        made = f"tensor({_literal(array.tolist())}" if array.size else f"empty({array.shape}"
        return f"torch.{made}, {kind})"
    if isinstance(value, BaseDistance):
        return _callback(value)
    if isinstance(value, Table):
        return f"{{{', '.join(f'{key!r}: {_literal(entry)}' for key, entry in value.items())}}}"
    if isinstance(value, dict):
        kind = value.kind.split(":")[1] if isinstance(value, Instance) else "types.SimpleNamespace"
        return f"{kind}({argument_list([Argument(*item) for item in value.items()])})"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    return "np.nan" if value != value else repr(value)


def _callback(base: BaseDistance) -> str:
    head = "lambda u, v" if base.pairwise else "lambda u, v=0"  # Some ask for a difference's norm.
    if base.of_tensors:
        difference = "u[:, None] - v" if base.pairwise else "u - v"
        return f"{head}: torch.linalg.norm({difference}, float('{base.order}'), dim=-1)"
    difference = "np.asarray(u)[:, None] - v" if base.pairwise else "np.subtract(u, v)"
    return f"{head}: np.{_REDUCERS[base.order]}.reduce(abs({difference}), axis=-1)"
