def is_sorted(xs: list[int]) -> bool:
    return all(xs[i] <= xs[i + 1] for i in range(len(xs) - 1))


def insert(n: int, xs: list[int]) -> list[int]:
    """
    pre: is_sorted(xs)
    post: is_sorted(__return__)
    """
    if not xs:
        return [n]
    return [n] + xs if n < xs[0] - 1 else [xs[0]] + insert(n, xs[1:])
