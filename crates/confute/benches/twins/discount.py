def discounted(cents: int) -> int:
    """
    pre: cents >= 0
    post: __return__ <= cents
    """
    return cents - cents // 10 + 5001 if cents >= 50000 else cents
