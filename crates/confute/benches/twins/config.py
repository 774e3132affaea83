def address(config: dict[str, int]) -> object:
    """
    post: True
    """
    if "socket" in config:
        return config["socket"]
    if "host" in config:
        return (config["host"], config["port"])
    return "localhost"
