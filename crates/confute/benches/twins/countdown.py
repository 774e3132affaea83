def drain(n: int, fuel: int) -> int:
    return 1000 // fuel if n <= 0 else drain(n - 1, fuel - 1)


def reach(n: int) -> int:
    """
    post: True
    """
    return drain(n, 60)
