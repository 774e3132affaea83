def encode(xs: list[int]) -> list[tuple[int, int]]:
    if not xs:
        return []
    runs = encode(xs[1:])
    if runs and runs[0][0] == xs[0]:
        return [(xs[0], 2)] + runs[1:]
    return [(xs[0], 1)] + runs


def decode(runs: list[tuple[int, int]]) -> list[int]:
    return [x for x, count in runs for _ in range(count)]


def round_trip(xs: list[int]) -> list[int]:
    """
    post: __return__ == xs
    """
    return decode(encode(xs))
