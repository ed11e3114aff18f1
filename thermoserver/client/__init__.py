"""A server's runs and studies from a script or a notebook. No Django."""

from calculators import CalculationError, InputError
from thermoserver.client.connection import ServerError
from thermoserver.client.office import Client
from thermoserver.client.run import Run, RunFailedError

__all__ = ["CalculationError", "Client", "InputError", "Run", "RunFailedError", "ServerError"]
