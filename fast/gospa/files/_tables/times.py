"""Times as frame numbers, seconds or dates. Whole numbers and dates are kept exactly."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .cells import cast, matches, plain_numbers, tidy
from .options import Options
from .table import Blame, Column, Table, quoted

NUMBERS, LOCAL_DATES, UTC_DATES = "numbers", "dates without a time zone", "dates with a time zone"
TIME_OF_DAY = r"(?i)^\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)?(Z|[-+]\d\d:?\d\d)?$"
STAMP = re.compile(
    r"(?P<day>.*?)(?:(?:^|[T\s,_]+)(?P<h>\d\d?):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?"
    r"\s*(?P<half>[AP]M)?\s*(?P<zone>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?)?"
)
DAYS = re.compile(r"(?:(\d+) DAYS?)?")
DATE_ORDERS = {"dmy": "%d %m {}", "mdy": "%m %d {}", "ymd": "{} %m %d"}
CLEAR_DATES = ("%Y %m %d", "%Y%m%d", "%d %b %Y", "%b %d %Y", "%d %B %Y", "%B %d %Y", "%d %b %y")
SECONDS = {  # In each unit that may follow a number, as in MATLAB's "0.5 sec".
    "ns|nsec": Decimal("1e-9"),
    "[uµμ]s|usec": Decimal("1e-6"),
    "ms|msec": Decimal("1e-3"),
    "s|secs?|seconds?": Decimal(1),
    "mins?|minutes?": Decimal(60),
    "h|hrs?|hours?": Decimal(3600),
    "d|days?": Decimal(86400),
}
DURATION = rf"(?i)^([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d\d?)?) *({'|'.join(SECONDS)})$"
NOT_A_TIME = "is not a frame number, a number of seconds or a date"


@dataclass(frozen=True)
class Times:
    """Integers or floats; for dates, nanoseconds since 1970."""

    values: NDArray[Any]
    kind: str = NUMBERS


def parse_times(table: Table, cells: Column, blame: Blame, decimal: str, options: Options) -> Times:
    """Parse a column's distinct cells."""
    texts = tidy(cells)
    if matches(texts, r"^-?\d+$").all() and (whole := cast(texts, pa.int64())) is not None:
        return Times(whole)
    if matches(texts[:1], DURATION).any() and not matches(texts, ":").any():
        return Times(_numbers(_in_seconds(texts), blame))
    numbers = plain_numbers(table, cells, decimal)
    is_number = np.asarray(numbers.is_valid())
    if (matches(texts, r"\d[-/:.,T ]") & ~is_number).sum() > is_number.sum():  # Most cells decide.
        return _dates(texts, blame, options)
    return Times(_numbers(numbers, blame))


def shifted(times: Times, power: int, blame: Blame) -> Times:
    """Times ten to this power, in decimal, so that 100 ms are the 0.1 s of another file."""
    if not power or times.kind != NUMBERS:
        return times
    texts = [f"{Decimal(repr(value)).scaleb(power):f}" for value in times.values.tolist()]
    return Times(_numbers(pa.array(texts), blame))


def _in_seconds(texts: Column) -> Column:
    def seconds(text: str) -> str | None:
        if not (match := re.match(DURATION, text)):
            return None
        unit = next(
            size for names, size in SECONDS.items() if re.fullmatch(names, match[2].lower())
        )
        return f"{Decimal(match[1].replace(',', '.')) * unit:f}"

    return pa.array(map(seconds, texts.to_pylist()), pa.string())


def _numbers(texts: Column, blame: Blame) -> NDArray[Any]:
    values = np.asarray(pc.cast(texts, pa.float64()))
    if not np.isfinite(values).all():
        raise blame(int(np.isfinite(values).argmin()), NOT_A_TIME)
    whole = cast(pc.replace_substring_regex(texts, r"^\+|\.0*$", ""), pa.int64())
    if whole is not None:
        return whole
    order = np.argsort(values, kind="stable")
    for k in np.flatnonzero(np.diff(values[order]) == 0):
        one, other = texts[order[k]].as_py(), texts[order[k + 1]].as_py()
        if Decimal(one) != Decimal(other):
            problem = f"is too close to {other} to be told apart; use whole numbers or dates"
            raise blame(order[k], problem)
    exact = (np.abs(values) < 2**53).all() and (values == np.rint(values)).all()
    return values.astype(np.int64) if exact else values


def _dates(texts: Column, blame: Blame, options: Options) -> Times:
    times = _from_iso(texts) or _from_other_spellings(texts, blame, options.date_order)
    if times.kind != LOCAL_DATES or options.time_zone is None:
        return times
    local = pd.DatetimeIndex(times.values.view("datetime64[ns]"))
    zoned_times = local.tz_localize(options.time_zone, ambiguous="NaT", nonexistent="NaT")
    if zoned_times.hasnans:
        problem = f"is skipped or repeated when the clocks change in {options.time_zone}"
        raise blame(int(zoned_times.isna().argmax()), problem)
    return Times(zoned_times.tz_convert(None).to_numpy().view(np.int64), UTC_DATES)


def _from_iso(texts: Column) -> Times | None:
    for zone, kind in ((None, LOCAL_DATES), ("UTC", UTC_DATES)):
        if (values := cast(texts, pa.timestamp("ns", zone))) is not None:
            return Times(values.view(np.int64), kind)
    return None


def _from_other_spellings(texts: Column, blame: Blame, date_order: str | None) -> Times:
    compact = r"^(\d{8}T\d\d)(\d\d)(\d\d)"
    spelled = pc.replace_substring_regex(pc.utf8_upper(texts), compact, r"\1:\2:\3").to_pylist()
    stamps = [STAMP.fullmatch(text) for text in spelled]
    if None in stamps:
        raise blame(stamps.index(None), NOT_A_TIME)
    parts = [stamp for stamp in stamps if stamp]
    if parts[0]["h"] and DAYS.fullmatch(parts[0]["day"]):
        return Times(np.array([_seconds(part, k, blame) for k, part in enumerate(parts)]))
    days = _days([part["day"] for part in parts], blame, date_order)
    iso = pa.array([f"{day}T{_clock(part)}" for day, part in zip(days, parts, strict=True)])
    if times := _from_iso(iso):
        return times
    k = bisect_left(range(len(iso)), True, key=lambda last: not _from_iso(iso[: last + 1]))
    if not _from_iso(iso[k : k + 1]):
        raise blame(k, "is not a valid time between the years 1678 and 2261")
    has = "has a time zone" if parts[k]["zone"] else "has no time zone"
    raise blame(k, f"{has}, unlike {quoted(texts[0].as_py())}")


def _hour(part: re.Match[str]) -> int:
    hour = int(part["h"] or 0)
    return hour % 12 + 12 * (part["half"] == "PM") if part["half"] and hour <= 12 else hour


def _clock(part: re.Match[str]) -> str:
    zone = "Z" if part["zone"] in ("UTC", "GMT") else part["zone"] or ""
    return f"{_hour(part):02}:{part['m'] or '00'}:{(part['s'] or '00').replace(',', '.')}{zone}"


def _seconds(part: re.Match[str], position: int, blame: Blame) -> float:
    """A time of day, or a duration as pandas and Python print it."""
    days = DAYS.fullmatch(part["day"])
    if not (days and part["h"]) or part["zone"]:
        raise blame(position, "is not a plain time of day such as 12:30:05")
    minutes = (int(days[1] or 0) * 24 + _hour(part)) * 60 + int(part["m"])
    return float(minutes * 60 + Decimal((part["s"] or "0").replace(",", ".")))


def _day(text: str, formats: Iterable[str]) -> str | None:
    words = " ".join(re.split(r"[-/.,\s]+", text)).strip()
    for form in formats:
        with suppress(ValueError):
            return datetime.strptime(words, form).date().isoformat()
    return None


def _days(days: list[str], blame: Blame, date_order: str | None) -> list[str]:
    """ISO dates, by the one order of day, month and year that fits every cell."""
    unique = dict.fromkeys(days)
    readings = []
    for order in [date_order] if date_order else DATE_ORDERS:
        formats = [*CLEAR_DATES, *map(DATE_ORDERS[order].format, ("%Y", "%y"))]
        if date_order or order == "dmy" or "." not in days[0]:  # Dots mean that the day is first.
            readings.append({day: _day(day, formats) or "" for day in unique})
    fitting = [reading for reading in readings if all(reading.values())]
    if not fitting:
        best = max(readings, key=lambda reading: sum(map(bool, reading.values())))
        day = next(day for day in unique if not best[day])
        others = any(reading[day] for reading in readings)
        raise blame(days.index(day), "is not in the other dates' order" if others else NOT_A_TIME)
    for one, other in pairwise(fitting):
        if day := next((day for day in unique if one[day] != other[day]), ""):
            problem = f"could be {one[day]} or {other[day]}; say --date-order dmy, mdy or ymd"
            raise blame(days.index(day), problem)
    return [fitting[0][day] for day in days]


def shown(values: NDArray[Any], kind: str) -> Any:
    """Times as users know them."""
    if kind == NUMBERS:
        return pd.Index(values)
    return pd.DatetimeIndex(values.view("datetime64[ns]"), tz="UTC" if kind == UTC_DATES else None)
