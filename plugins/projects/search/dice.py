"""Random numbers for compiled kernels, from one word of state."""

from ganttry.engine.kernels import kernel

from .encoding import Ints


@kernel
def roll(dice: Ints, sides: int) -> int:
    """From 0 to `sides - 1`, by Marsaglia's xorshift on 32 bits. The state must not be zero."""
    state: int = dice[0]
    state ^= state << 13 & 0xFFFFFFFF
    state ^= state >> 17
    state ^= state << 5 & 0xFFFFFFFF
    dice[0] = state
    return state * sides >> 32
