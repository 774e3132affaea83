def merge(xs: list[int], ys: list[int]) -> list[int]:
    """
    post: len(__return__) == len(xs) + len(ys)
    """
    if not xs:
        return ys
    if not ys:
        return xs
    if xs[0] < ys[0]:
        return [xs[0]] + merge(xs[1:], ys)
    if ys[0] < xs[0]:
        return [ys[0]] + merge(xs, ys[1:])
    return [xs[0]] + merge(xs[1:], ys[1:])
