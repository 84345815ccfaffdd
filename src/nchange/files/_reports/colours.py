"""A colour for each shift: pale enough for dark text, and as unlike the others as can be."""

from itertools import product

# From Paul Tol's "light" scheme, made for labelled cells and for readers who are colour-blind.
_PALETTE = ("EEDD88", "99DDFF", "44BB99", "FFAABB", "77AADD", "BBCC33", "EE8866")
WEEKEND, LEAVE, ALARM_FILL = "E9EDF3", "D0D3D9", "FDE3E0"
OUT_OF_POST, NAMED_DAY = "8A94A3", "9A3412"
_TAKEN = ("FFFFFF", WEEKEND, LEAVE, ALARM_FILL)
_LEVELS = range(0x5F, 0x100, 0x10)
_MOST_CHROMA = 0x70  # Any more is garish.
_LEAST_LUMINANCE = 0.35  # The text then has a contrast of over 4.5, as WCAG asks.

_Colour = tuple[int, ...]


def shift_colours(count: int) -> list[str]:
    """Six hex digits each. Past the palette, each is the colour farthest from all so far."""
    colours = list(_PALETTE[:count])
    if len(colours) == count:
        return colours
    used = [tuple(bytes.fromhex(colour)) for colour in (*_TAKEN, *colours)]
    room = {
        candidate: min(_distance(candidate, colour) for colour in used)
        for candidate in product(_LEVELS, repeat=3)
        if _luminance(candidate) >= _LEAST_LUMINANCE
        and max(candidate) - min(candidate) <= _MOST_CHROMA
    }
    while len(colours) < count:
        farthest = max(room, key=room.__getitem__)
        colours.append(bytes(farthest).hex().upper())
        room = {other: min(gap, _distance(other, farthest)) for other, gap in room.items()}
    return colours


def _luminance(colour: _Colour) -> float:
    weights = 0.2126, 0.7152, 0.0722
    return float(sum(w * (level / 255) ** 2.2 for w, level in zip(weights, colour, strict=True)))


def _distance(first: _Colour, second: _Colour) -> int:
    """Squared, and weighted by how keen the eye is on red, green and blue."""
    return sum(w * (a - b) ** 2 for w, a, b in zip((3, 4, 2), first, second, strict=True))
