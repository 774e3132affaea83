from collections.abc import Callable


def secant_step(f: Callable[[int], int], a: int, b: int) -> int:
    """
    pre: b != a
    post: True
    """
    return b if f(b) == 0 else b - f(b) * (b - a) // (f(b) - f(a))
