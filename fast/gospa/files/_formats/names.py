"""The usual names of columns, and the units in them."""

import re
import unicodedata
from functools import lru_cache

from .._tables.options import Options
from .._tables.table import Table

# Names as `key_of` spells them. Where a table has several of a kind, the earlier is preferred.
FRAMES = ("frame", "frameid", "frameno", "framenum", "framenumber", "frameindex", "frameidx",
          "scan", "step", "timestep", "k")  # fmt: skip
TIMES = ("time", "timestamp", "datetime", "t", "seconds", "timeutc", "utc", "epoch", "basedatetime",
         "datetimeutc", "timestamputc", "unixtime", "date")  # fmt: skip
AIRCRAFT = ("icao24", "icao", "hex", "hexid", "hexident")
IDS = ("trackid", "track", "trackno", "tracknumber", "targetid", "objectid", "objid", "truthid",
       "gtid", "id", "mmsi", *AIRCRAFT, "target", "object", "trackerid", "trackingid",
       "trajectoryid", "vehicleid", "personid", "agentid")  # fmt: skip
VAGUE_IDS = ("track", "target", "object")  # These may be a heading or a class.
RUNS = ("run", "runid", "runno", "runnumber", "runindex", "runname", "mcrun", "mc", "montecarlo",
        "montecarlorun", "trial", "realisation", "realization", "replicate")  # fmt: skip
ENDINGS = ("", "id", "name", "no", "num", "number", "index", "idx", "token")
SEQUENCES = tuple(
    stem + ending
    for stem in ("sequence", "seq", "video", "vid", "scene", "clip", "movie", "recording",
                 "scenario", "episode")
    for ending in ENDINGS
)  # fmt: skip
# These as often say how a target of one scene was seen.
DESCRIPTIONS = tuple(
    stem + ending
    for stem in ("camera", "cam", "view", "sensor", "image", "segment", "condition", "match",
                 "period", "method")
    for ending in ENDINGS
)  # fmt: skip
# These could be sequences or runs, so they are never taken for either unasked.
GROUPINGS = SEQUENCES + DESCRIPTIONS + tuple(
    stem + ending
    for stem in ("file", "folder", "dataset", "split", "log", "bag", "drive", "take", "session",
                 "experiment", "exp", "batch", "well", "fov", "game", "play", "seed", "rep",
                 "repeat", "repetition", "iteration", "sim", "simulation", "tracker", "algorithm",
                 "case", "testcase", "site", "tile", "series")
    for ending in ENDINGS
    if stem + ending not in IDS
)  # fmt: skip
CLASSES = ("class", "type", "category", "classid", "classname", "cls")
SCORES = ("score", "conf", "confidence")

PLANE, EARTH = ("x", "y"), ("latitude", "longitude")
WORD = "(?:pos|position|coord(?:inate)?|cent(?:er|re)|true|truth|gt|est|estimated?)"
AXES = {
    "x": f"{WORD}?[pc]?x{WORD}?|east(ing)?",
    "y": f"{WORD}?[pc]?y{WORD}?|north(ing)?",
    "z": f"{WORD}?[pc]?z{WORD}?",
    "up": "up",
    "down": f"{WORD}?down{WORD}?",
    "latitude": f"{WORD}?lat(t?itude?)?{WORD}?",
    "longitude": f"{WORD}?(long?|lng|longt?itude?){WORD}?",
    "altitude": f"{WORD}?(geo|baro|gps)?alt(itude)?{WORD}?",
    "height": "height|ele|elev|elevation",
    "depth": "depth",
    "level": "h|hgt|hae|msl|agl|flightlevel",  # Perhaps a height.
}
# Beside one of these words, an axis names something other than a position,
OTHER_QUANTITY = re.compile(
    r"v|vel|velocity|speed|rate|dot|a|acc|accel|acceleration|d|delta|diff|err|error|sd|std|sigma"
    r"|var|cov|accuracy|uncertainty|ep|score|size|dim|extent|scale|rot|rotation|angle|q|orientation"
    r"|angular|linear|time|gyro|mag|force|wind|quat|omega|dir|direction|normal|is"
    r"|offset|dist|distance|gap"
)
# and beside one of these, a position other than the target's.
OTHER_POINT = re.compile(
    r"min|max|ref|origin|start|end|dest|sensor|radar|ego|home|nav|selected|img|image|bb|bbox|box|\d+"
)

UNITS = {
    "m": "m|met(er|re)s?",
    "km": "km|kilomet(er|re)s?",
    "cm": "cm|centimet(er|re)s?",
    "mm": "mm|millimet(er|re)s?",
    "um": "[uμ]m|microns?|micromet(er|re)s?",
    "nm": "nm",
    "ft": "ft|feet|foot",
    "px": "px|pixels?",
    "deg": "(deg|degs|degrees?|°)[ _]?([ne]|north|east)?",
    "rad": "rad|radians?",
    "s": "s|secs?|seconds?",
    "ms": "ms|millis|milliseconds?",
    "us": "[uμ]s|micros|microseconds?",
    "ns": "ns|nanos|nanoseconds?",
}
METRES = {"m": 1, "km": 1000, "cm": 0.01, "mm": 0.001, "um": 1e-6, "ft": 0.3048, "100 ft": 30.48}
SECONDS = {"s": 0, "ms": -3, "us": -6, "ns": -9}  # As powers of ten.
WORD_BREAK = "(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"  # trackId, GPSLatitude
JOINED = re.compile(  # As in latdeg, lon1 or z3d.
    r"^(lat|lon|latitude|longitude|alt|altitude|[xyz](?=(?:3d|c)$))(deg|dd|rad|ft|feet|k?m|\d|3d|c)$"
)
UNIT = re.compile(
    rf"(?<=.)(?:[(\[](?P<a>(?!\d+[)\]]).*)[)\]]|[ _/.-](?P<b>{'|'.join(UNITS.values())}))$"
)


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()


@lru_cache(4096)
def _split(name: str) -> tuple[tuple[str, ...], str]:
    """The words of a name, and its unit."""
    spaced = folded(re.sub(WORD_BREAK, " ", name))
    spaced = JOINED.sub(r"\1 \2", spaced)
    match = UNIT.search(spaced)
    unit = (match["a"] or match["b"] or "") if match else ""
    if re.fullmatch(f"{AXES['latitude']}|{AXES['longitude']}", unit):  # As in "X (longitude)".
        return (unit,), ""
    words = tuple(re.findall(r"[^\W_]+", UNIT.sub("", spaced)))
    # A unit may also stand among other words, as in alt_ft_msl.
    inner = (own for word in words[1:] if (own := _usual_unit(word)) in ("ft", "km", "deg", "rad"))
    return words, _usual_unit(unit) or next(inner, "")


def _usual_unit(text: str) -> str:
    text = folded(text).strip("()[]-# ")
    spellings = (text, text.partition(" ")[0])  # As in "ft above the sea".
    return next(
        (unit for own in spellings for unit, usual in UNITS.items() if re.fullmatch(usual, own)),
        text,
    )


def key_of(name: str) -> str:
    return "".join(_split(name)[0])


def unit_of(name: str) -> str:
    return _split(name)[1]


def unit_at(table: Table, column: int) -> str:
    below = table.units[column] if column < len(table.units) else ""
    return unit_of(table.header[column]) or _usual_unit(below)


def axis_of(name: str) -> str | None:
    """The axis, if this is a usual name for it."""
    axis = next((axis for axis, usual in AXES.items() if re.fullmatch(usual, key_of(name))), None)
    lateral = axis in ("latitude", "longitude") and unit_of(name) in METRES
    return None if lateral else axis


def axis_in(name: str, *, of_any_point: bool = False) -> str | None:
    """The axis, also if it is one word of several, as in gps_lat or centroid.z."""
    words, unit = _split(name)
    if usual := axis_of(name):
        return usual
    axes = {axis for word in words if (axis := axis_of(f"{word} ({unit})"))} - {"level"}
    axes = axes & {"latitude", "longitude"} or axes  # As in x_lon.
    others = [OTHER_QUANTITY] if of_any_point else [OTHER_QUANTITY, OTHER_POINT]
    is_other = any(other.fullmatch(word) for other in others for word in words)
    return axes.pop() if len(axes) == 1 and not is_other else None


def may_be_latitude_and_longitude(first: str, second: str) -> bool:
    """Whether two names differ only by lat and lon, as shiplat and shiplon do."""
    partners = {key_of(first).replace("lat", stem, 1) for stem in ("lon", "long", "lng")}
    rest = key_of(first).replace("lat", "", 1)
    # A vehicle has lateral lengths, as in lat[m] or lat_offset, but latD may be in degrees.
    is_lateral = unit_of(first) in METRES or (rest != "d" and OTHER_QUANTITY.fullmatch(rest))
    return key_of(second) in partners - {key_of(first)} and not is_lateral


def is_grouping(name: str) -> bool:
    """Whether it is a usual name of one, or such as source_video."""
    words = _split(name)[0]
    measures = any(
        axis_of(w) or OTHER_QUANTITY.fullmatch(w) or w in (*FRAMES, *IDS[:2]) for w in words
    )
    return key_of(name) in GROUPINGS or not (measures or set(words).isdisjoint(SEQUENCES))


def is_header(cells: list[str], options: Options) -> bool:
    """Whether the cells name a time and a coordinate."""
    keys = {key for key in map(key_of, cells) if key and not key.isdigit()}
    if keys.isdisjoint([*FRAMES, *TIMES, key_of(options.time or "")]):
        return False
    named = set(map(key_of, options.coords or ()))
    return any(
        key in named
        or axis_of(key) in ("x", "y", "z", "latitude", "longitude")
        or re.fullmatch("(bb|bbox|box)?(left|xmin|x1)", key)
        for key in keys
    )
