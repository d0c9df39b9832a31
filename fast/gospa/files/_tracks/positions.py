"""Of the positions that each table offers, those that can be compared with each other."""

import shlex
from dataclasses import dataclass, replace
from itertools import permutations

from .._formats.layout import Layout, Space
from .._formats.names import EARTH, PLANE, axis_in, key_of, may_be_latitude_and_longitude, unit_at
from .._tables.options import Options

ALIKE = ({"z", "up"}, {"up", "down"})  # Whether z points up or down, its name does not say.
SIGHT_LINES = ("az", "bearing")  # Such angles are scored in degrees, as they are.


@dataclass(frozen=True)
class Offer:
    layout: Layout
    options: Options
    spaces: list[Space]


def lacks(layout: Layout, what: str) -> ValueError:
    table = layout.table
    names = [name for k, name in enumerate(layout.names) if k not in layout.placeholders]
    has = f"the columns {', '.join(names if table.numbered else table.header)}"
    if table.numbered and not layout.renamed:
        has = "no header"
    return ValueError(f"{table.name} has {what}. It has {has}")


def choose_spaces(offers: list[Offer]) -> list[Space]:
    """The truth's first space for which each other table has a like one."""
    if not offers:
        return []
    offers = [replace(offer, spaces=_measurable(offer)) for offer in offers]
    fitting = [chosen for first in offers[0].spaces if (chosen := _matched(first, offers[1:]))]
    if not fitting:
        raise _mismatch(offers)
    if len({chosen[0].geographic for chosen in fitting if not chosen[0].to_box}) > 1:
        raise lacks(offers[0].layout, "both x and latitude, longitude; choose with --coords")
    spaces = _upright(fitting[0])
    for chosen in fitting[1:]:
        if chosen[0].where != spaces[0].where and chosen[1:] == fitting[0][1:] != []:
            table = offers[0].layout.table
            names = shlex.quote(",".join(table.header[k] for k in chosen[0].columns))
            used, unused = spaces[0].noun, chosen[0].noun
            table.warn(f"its {used}s are scored; --truth-coords {names} takes its {unused}s")
    earth = next((space for space in spaces if space.geographic), None)
    for offer, space in zip(offers, spaces, strict=True):
        _announce(offer, space, geographic=earth is not None)
    return [replace(space, axes=earth.axes) for space in spaces] if earth else spaces


def _measurable(offer: Offer) -> list[Space]:
    layout, flag = offer.layout, offer.options.flag("coords")
    if offer.options.base == "iou":
        if boxes := [space for space in offer.spaces if space.to_box or layout.table.coords]:
            return boxes
        if layout.placeholders and offer.spaces:
            raise ValueError(f"{layout.table.name} has no boxes, which --base iou needs")
        raise lacks(
            layout, f"no boxes for --base iou; name left, top, width and height with {flag}"
        )
    if not offer.spaces:
        untimed = layout.table.numbered and not offer.options.time
        by = "number them with --time and" if untimed else "name them with"
        wide = untimed and len(layout.keys) > 10 and not offer.options.format
        otherwise = ", or name its --format" if wide else ""
        raise lacks(
            layout, f"no coordinates (x, y, z or latitude, longitude); {by} {flag}{otherwise}"
        )
    return offer.spaces


def _matched(first: Space, others: list[Offer]) -> list[Space]:
    chosen = [first]
    for offer in others:
        like = [space for space in offer.spaces if all(_alike(space, own) for own in chosen)]
        if not like:
            return []
        chosen.append(like[0])
    return chosen


def _alike(one: Space, other: Space) -> bool:
    if one.where != other.where and (
        (one.where and other.where) or one.only_alike or other.only_alike
    ):
        return False
    if len(_axes(one)) != len(_axes(other)):
        return False
    if one.named and other.named and one.geographic == other.geographic:
        return True  # The user has paired them.
    return all(
        a is None or b is None or a == b or {a, b} in ALIKE
        for a, b in zip(_axes(one), _axes(other), strict=True)
    )


def _axes(space: Space) -> tuple[str | None, ...]:
    return PLANE if space.to_box else space.axes


def _upright(spaces: list[Space]) -> list[Space]:
    """Where one table measures down and another up, turn the first round."""

    def turned(space: Space) -> Space:
        flips = [
            axis == "down" and any(other.axes[k] == "up" for other in spaces)
            for k, axis in enumerate(space.axes)
        ]
        if not any(flips):
            return space
        scales = zip(space.scales or (1,) * len(flips), flips, strict=True)
        return replace(space, scales=tuple(-scale if flip else scale for scale, flip in scales))

    return list(map(turned, spaces))


def _mismatch(offers: list[Offer]) -> ValueError:
    first = offers[0]
    other = next(
        (own for own in offers[1:] if not any(_matched(space, [own]) for space in first.spaces)),
        offers[-1],
    )
    one, two = first.spaces[0], other.spaces[0]
    if one.where and two.where and one.where != two.where:
        advice = "the image cannot be compared with the world"
    elif one.geographic != two.geographic:
        advice = "degrees cannot be compared with lengths, so write both the same way"
    elif first.layout.table.coords or other.layout.table.coords:
        advice = "mapping= and truth_mapping= pick the entries of state vectors"
    elif not other.options.coords:
        advice = "name those to compare with --coords"
    elif first.options.coords == other.options.coords and not one.named:
        advice = "name the truth's with --truth-coords"
    else:
        advice = "each input needs as many coordinates, in the same order"
    return ValueError(
        f"{first.layout.table.name} has the coordinates {_listed(first, one)} but "
        f"{other.layout.table.name} has {_listed(other, two)}; {advice}"
    )


def _listed(offer: Offer, space: Space) -> str:
    return ", ".join(offer.layout.names[k] for k in space.columns)


def _announce(offer: Offer, space: Space, *, geographic: bool) -> None:
    table = offer.layout.table
    if space.refusal:
        raise ValueError(f"{table.name}: {space.refusal}")
    if space.note:
        table.notes.append(space.note)
    if space.warning:
        table.warn(space.warning)
    _check_degrees(offer, space, geographic)


def _check_degrees(offer: Offer, space: Space, geographic: bool) -> None:
    """`geographic` says whether any input's columns are known to be latitude and longitude."""
    table, base = offer.layout.table, offer.options.base
    names = [offer.layout.names[k] for k in space.columns]
    if space.geographic:
        if len(names) == 2 and base in ("euclidean", "manhattan", "chebyshev"):
            table.warn(f"--base {base} measures latitude and longitude in degrees, not in metres")
        return
    if geographic or (base == "great_circle" and not space.named):
        table.warn(f"{names[0]!r} is taken as the latitude, and the next as the longitude")
    degrees = [
        name
        for k, name in zip(space.columns, names, strict=True)
        if unit_at(table, k) == "deg" or axis_in(name) in EARTH
    ]
    pairs = permutations(names, 2)
    degrees = next((list(two) for two in pairs if may_be_latitude_and_longitude(*two)), degrees)
    sight_line = any(key_of(name).startswith(SIGHT_LINES) for name in names)
    if len(degrees) > 1 and not (base or geographic or sight_line):
        raise ValueError(
            f"{table.name}: {degrees[0]!r} and {degrees[1]!r} seem to be in degrees; for metres on "
            "the Earth say --base great_circle, with the latitude as the first coordinate, and "
            "for the plain numbers --base euclidean"
        )
