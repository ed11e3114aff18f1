"""Keeping what the cases of a study have in common."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])


@dataclass(frozen=True)
class _Call:
    content: bytes
    arguments: tuple[Any, ...] = field(compare=False)


def kept_by_content(most: int) -> Callable[[FunctionT], FunctionT]:
    """As `lru_cache`, for a pure function whose positional arguments hold arrays or lists."""

    def decorate(function: FunctionT) -> FunctionT:
        kept = lru_cache(maxsize=most)(lambda call: function(*call.arguments))

        @wraps(function)
        def keeping(*arguments: Any) -> Any:
            return kept(_Call(pickle.dumps(arguments), arguments))

        vars(keeping)["cache_clear"] = kept.cache_clear
        return cast(FunctionT, keeping)

    return decorate
