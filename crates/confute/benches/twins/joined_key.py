def key(user: str, file: str) -> str:
    return user + "/" + file


def keys_differ(user: str, file: str, other: str, other_file: str) -> bool:
    """
    pre: other != user
    post: __return__
    """
    return key(user, file) != key(other, other_file)
