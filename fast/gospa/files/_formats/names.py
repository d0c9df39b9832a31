"""The usual names of columns."""

import re
import unicodedata

from .._tables.table import Options

# Names as `key_of` spells them. Where a table has several of a kind, the earlier is preferred.
FRAMES = ("frame", "frameid", "frameno", "framenum", "framenumber", "frameindex", "frameidx",
          "scan", "step", "timestep", "k")  # fmt: skip
TIMES = ("time", "timestamp", "datetime", "t", "seconds", "timeutc", "utc", "epoch", "date")
IDS = ("trackid", "track", "trackno", "tracknumber", "targetid", "objectid", "objid", "truthid",
       "gtid", "id", "target", "object")  # fmt: skip
RUNS = ("run", "runid", "runno", "runnumber", "runindex", "mcrun", "mc", "montecarlo",
        "montecarlorun", "trial", "realisation", "realization", "replicate")  # fmt: skip
WORD = "(?:pos|position|coord(?:inate)?|cent(?:er|re)|true|truth|gt|est|estimated?)"
AXES = {
    "x": f"{WORD}?[pc]?x{WORD}?|east(ing)?",
    "y": f"{WORD}?[pc]?y{WORD}?|north(ing)?",
    "z": f"{WORD}?[pc]?z{WORD}?|up",
    "latitude": f"{WORD}?lat(itude)?{WORD}?",
    "longitude": f"{WORD}?(long?|lng|longitude){WORD}?",
}
GEOGRAPHIC = ("latitude", "longitude")
BOX = tuple(f"(bb|bbox|box)?{side}" for side in ("left", "top", "width", "height"))
UNIT = re.compile(r"(?<=.)(?:[(\[](.*)[)\]]|[ _/]([mnu]?s|sec|[kcm]?m|px|deg|rad))$")


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()


def key_of(name: str) -> str:
    return re.sub(r"[\W_]", "", UNIT.sub("", folded(name)))


def unit_of(name: str) -> str:
    match = UNIT.search(folded(name))
    return (match[1] or match[2] or "") if match else ""


def axis_of(name: str) -> str | None:
    return next((axis for axis, usual in AXES.items() if re.fullmatch(usual, key_of(name))), None)


def is_header(cells: list[str], options: Options) -> bool:
    """Whether the cells name a time and a coordinate."""
    keys = {key for key in map(key_of, cells) if key and not key.isdigit()}
    if keys.isdisjoint([*FRAMES, *TIMES, key_of(options.time or "")]):
        return False
    named = set(map(key_of, options.coords or ()))
    return any(key in named or axis_of(key) or re.fullmatch(BOX[0], key) for key in keys)
