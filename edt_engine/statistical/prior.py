"""How far a model that sits on another should follow it."""


def trust(examples: int) -> float:
    """Log-odds to add to what the model below says. They fade as training sees enough to weigh it."""
    return 8.0 / (1 + (examples / 500) ** 2)
