"""Weigel's graphical least-squares adjustment, carried out by construction.

The names in `__all__` are the public interface. Everything else may change.
"""

__version__ = "0.3.0"
__all__ = [
    "AccuracyStudy",
    "Classroom",
    "ConvergenceError",
    "InputError",
    "Marking",
    "NoSolutionError",
    "SingularError",
    "Solution",
    "WeigelError",
    "Worksheet",
    "classroom",
    "compare",
    "fit",
    "mark",
    "solve",
    "worksheet",
]

# Everything is loaded on first use, even `typing`, so that the command can catch a Ctrl-C that comes meanwhile.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from .api.classroom import Classroom, Marking, classroom, mark
    from .api.comparing import AccuracyStudy, compare
    from .api.fits import fit
    from .api.solution import Solution
    from .api.solving import solve
    from .api.worksheets import Worksheet, worksheet
    from .base.errors import ConvergenceError, InputError, NoSolutionError, SingularError, WeigelError
else:
    _MODULES = {
        **dict.fromkeys(("Classroom", "Marking", "classroom", "mark"), ".api.classroom"),
        "AccuracyStudy": ".api.comparing",
        "compare": ".api.comparing",
        "fit": ".api.fits",
        "Solution": ".api.solution",
        "solve": ".api.solving",
        "Worksheet": ".api.worksheets",
        "worksheet": ".api.worksheets",
    }

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(_MODULES.get(name, ".base.errors"), __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
