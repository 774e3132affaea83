def median(a: int, b: int, c: int) -> int:
    """
    post: __return__ == max(min(a, b), min(max(a, b), c))
    """
    if b < c:
        return b if a < b else (b if a < c else c)
    return b if a > b else max(a, c)
