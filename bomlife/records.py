"""Records that are made in their thousands and never changed."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, eq_default=False, kw_only_default=True, field_specifiers=(field,))
def unchanging(cls: type[T]) -> type[T]:
    """A dataclass that is frozen to the type checker. Frozen at run time too, it takes four times as long to make."""
    return dataclass(slots=True, eq=False, kw_only=True)(cls)
