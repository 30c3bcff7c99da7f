"""Weigel's graphical least-squares adjustment, carried out by construction.

The names in `__all__` are the public interface. Everything else may change.
"""

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "InputError", "NoSolutionError", "SingularError", "Solution", "WeigelError", "solve"]

# Everything is loaded on first use, even `typing`, so that the command can catch a Ctrl-C that comes meanwhile.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from .api.solution import Solution, solve
    from .base.errors import ConvergenceError, InputError, NoSolutionError, SingularError, WeigelError
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name.endswith("Error"):
            from .base import errors

            return getattr(errors, name)
        from .api import solution

        return getattr(solution, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
