"""The worker's side of the conversation."""

from __future__ import annotations

import importlib.util
import json
import os
import sys
from typing import Any

from . import describing, loading
from .calling import Caller, advice, explain


def serve() -> None:
    # The candidate gets streams of its own, so nothing that it prints or reads is part of a reply.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    encode, decode = json.JSONEncoder().encode, json.JSONDecoder().decode

    def send(number: int, reply: dict[str, Any]) -> None:
        replies.write(encode({"id": number, **reply}) + "\n")
        replies.flush()

    try:
        caller, description = _load(decode(requests.readline()))
    except BaseException as error:
        send(0, {"error": explain(error), "advice": advice(error)})
        return
    send(0, {"result": description})
    for line in requests:
        request = decode(line)
        try:
            send(request["id"], caller.answer(request))
        except Exception as error:  # The candidate's own errors never get here.
            failure = f"our worker failed to pass on a call or its result: {explain(error)}"
            send(request["id"], {"obstacle": failure})


def _load(spec: dict[str, Any]) -> tuple[Caller, dict[str, Any]]:
    has_numpy = importlib.util.find_spec("numpy") is not None
    module, failed = loading.load(spec)
    offers = describing.offers_in(module, spec["function"])
    named = {offer["name"]: loading.look_up(module, offer["name"]) for offer in offers}
    prefers_tensors = any(map(describing.mentions_torch, named.values()))
    if prefers_tensors and importlib.util.find_spec("torch"):
        importlib.import_module("torch")
    return Caller(lambda name: loading.look_up(module, name)), {
        "offers": offers,
        "version": _version(spec["distribution"]) if "distribution" in spec else None,
        "failed_statements": failed,
        "has_numpy": has_numpy,
        "has_torch": has_numpy and loading.is_imported("torch"),
        "prefers_tensors": prefers_tensors,
    }


def _version(distribution: str) -> str:
    from importlib import metadata  # Slow to import, and seldom needed.

    return metadata.version(distribution)
