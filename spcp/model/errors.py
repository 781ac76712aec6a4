"""Errors whose messages are written for the planner."""

from spcp.text import English, Shown, Text


class InputError(ValueError):
    """The input cannot be used. The message names the cause and how to mend it. A kind of `ValueError`.

    Example:
        >>> try:
        ...     spcp.Problem.from_matrix([[0, 4], [4, 0]], p=0)
        ... except spcp.InputError as error:
        ...     print(error)
        The number of new centers (p) is 0. Give a whole number from 1 up.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*(English(each) if isinstance(each, Text) else each for each in args))

    @property
    def message(self) -> Shown:
        """For showing in the planner's language. `str(error)` is always English."""
        first = self.args[0] if self.args else ""
        return first.text if isinstance(first, English) else str(self)


class InfeasibleError(InputError):
    """No choice of p centers reaches every site that must be served. A kind of `InputError`.

    Example:
        >>> two_islands = [[0, float("inf")], [float("inf"), 0]]
        >>> try:
        ...     spcp.solve(spcp.Problem.from_matrix(two_islands, p=1))
        ... except spcp.InfeasibleError:
        ...     print("One center is too few.")
        One center is too few.
    """


class Stopped(Exception):
    """Long work was stopped before it had anything to return."""
