"""Plans whose least loss is known, for the conformance kit."""

from fractions import Fraction

from ganttry.engine import Sample

_TWO = {"Airlines": "airline\nA\nB"}
_TIMES = "airline,departure\n"

SAMPLES = (
    Sample("the paper's game", _TWO, optimum=(Fraction(1, 48),)),
    Sample(
        "from the equilibrium",
        _TWO | {"Departures": f"{_TIMES}A,0.75\nB,0.25"},
        optimum=(Fraction(1, 48),),
    ),
    Sample(
        "one flight pinned",
        _TWO | {"Pins": f"{_TIMES}A,0.1"},
        optimum=(Fraction(41, 1500),),
        pinned=True,
    ),
    Sample(
        "both flights pinned",
        _TWO | {"Pins": f"{_TIMES}A,0\nB,1"},
        optimum=(Fraction(1, 12),),
        pinned=True,
    ),
    Sample(
        "three airlines by the clock",
        {"Settings": "setting,value\nopens,06:00\ncloses,18:00", "Airlines": "airline\nA\nB\nC"},
        optimum=(Fraction(4, 3),),
    ),
    Sample(
        "a crowded route",
        {
            "Airlines": "airline,flights\n" + "\n".join(f"Airline {n},6" for n in range(10)),
            "Demand": "from,to,share\n0,1,2\n0.1,0.25,3\n0.6,0.85,4",
        },
    ),
)
