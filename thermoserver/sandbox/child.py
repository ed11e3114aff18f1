"""The process that calculates. It knows no Django and no database, so it can be killed at any moment.

It reads `messages` from standard input, and answers on standard output.
"""

import contextlib
import gc
import importlib
import sys
from collections.abc import Iterator
from functools import cache

from calculators import InputError, registry
from thermoserver.sandbox import messages
from thermoserver.sandbox.parent import Parent
from thermoserver.sandbox.perform import perform
from thermoserver.sandbox.versions import package_versions


@contextlib.contextmanager
def _collecting_no_garbage() -> Iterator[None]:
    """Imports leave next to none, and looking for it takes a sixth of their time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@cache
def _load(name: str, *, with_packages: bool) -> None:
    # A run that needs what fails here will report the failure.
    with _collecting_no_garbage(), contextlib.suppress(InputError):
        calculator = registry.get(name)
        package_versions(calculator)
        for module in calculator.packages if with_packages else ():
            with contextlib.suppress(Exception):
                importlib.import_module(module)


def main() -> None:
    parent = Parent()

    def send(message: messages.Message) -> None:
        parent.send(messages.encode(message))

    option, _, expected = "".join(sys.argv[1:]).partition("=")  # --preload, or --preload=CALCULATOR
    if option:
        for name in [expected] if expected else registry.available():
            _load(name, with_packages=bool(expected))
    while True:
        task = messages.decode(parent.receive())
        assert isinstance(task, messages.Task)
        if option:  # before its time starts; all calculators' packages would hold up the first task for seconds
            _load(task.calculator, with_packages=True)
        send(messages.Working())
        send(perform(task, send))


if __name__ == "__main__":
    main()
