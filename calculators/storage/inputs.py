"""The inputs of `storage`: its fields, with their refusals."""

from typing import Self

from pydantic import model_validator

from calculators.errors import InputError
from calculators.storage.fields import StorageFields
from calculators.storage.refusals import problems_of


class StorageInputs(StorageFields):
    @model_validator(mode="after")
    def _is_covered_by_the_model(self) -> Self:
        if problems := problems_of(self):
            raise InputError.of(problems)
        return self
