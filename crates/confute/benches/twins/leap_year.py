def is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def days_before(year: int) -> int:
    return 365 * year + (year + 3) // 4 - (year + 99) // 100


def days_in(year: int) -> int:
    """
    pre: year >= 1583
    post: __return__ == (366 if is_leap(year) else 365)
    """
    return days_before(year + 1) - days_before(year)
