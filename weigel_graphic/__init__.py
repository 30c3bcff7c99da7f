"""Weigel's graphical least-squares adjustment, carried out by construction.

The names in `__all__` are the public interface. Everything else may change.
"""

from typing import TYPE_CHECKING

from .base.errors import ConvergenceError, InputError, NoSolutionError, SingularError, WeigelError

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "InputError", "NoSolutionError", "SingularError", "Solution", "WeigelError", "solve"]

if TYPE_CHECKING:
    from .api.solution import Solution, solve
else:
    # Loaded on first use, so that the command can catch a Ctrl-C that comes while numpy is loading.
    def __getattr__(name: str) -> object:
        if name not in ("Solution", "solve"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .api import solution

        return getattr(solution, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
