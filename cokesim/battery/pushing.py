"""The order in which a battery's ovens are pushed."""


def pushing_sequence(order: str, ovens: int) -> list[int]:
    """The ovens, counted from zero, in the order of their pushes.

    The order "5-2" pushes every fifth oven, and starts each such series two ovens further on than the last.

    >>> [oven + 1 for oven in pushing_sequence("5-2", 10)]
    [1, 6, 3, 8, 5, 10, 2, 7, 4, 9]
    """
    stride, shift = map(int, order.split("-"))
    return [oven for series in range(stride) for oven in range(series * shift % stride, ovens, stride)]
