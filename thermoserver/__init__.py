"""The server and, without Django, `thermoserver.calculate` and `thermoserver.client`."""

TYPE_CHECKING = False  # every process imports this file, so it imports nothing

_HOMES = {
    "calculate": "thermoserver.notebook.local",
    "CalculationError": "calculators",
    "InputError": "calculators",
}
__all__ = ["CalculationError", "InputError", "calculate"]

if TYPE_CHECKING:
    from calculators import CalculationError, InputError
    from thermoserver.notebook.local import calculate
else:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
