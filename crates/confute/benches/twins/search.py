def between(a: list[int], key: int, low: int, high: int) -> int:
    if low > high:
        return -1
    middle = (low + high) // 2
    if a[middle] == key:
        return middle
    return between(a, key, middle + 1, high) if a[middle] < key else between(a, key, low, middle - 1)


def search(a: list[int], key: int) -> int:
    """
    pre: len(a) >= 4
    post: True
    """
    return between(a, key, 0, len(a))
