from __future__ import annotations

from dataclasses import dataclass


@dataclass
class Node:
    left: Node | None
    key: int
    right: Node | None


def within(t: Node | None, low: int, high: int) -> bool:
    return t is None or (low < t.key < high and within(t.left, low, t.key) and within(t.right, t.key, high))


def rotate(t: Node | None) -> Node | None:
    """
    pre: within(t, 0, 100)
    post: within(__return__, 0, 100)
    """
    if t is None or t.left is None:
        return t
    return Node(t.left.right, t.left.key, Node(t.left.left, t.key, t.right))
