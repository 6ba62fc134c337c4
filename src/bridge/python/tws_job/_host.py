"""Where a processor or a group function is called from."""

from abc import ABC, abstractmethod
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import types as t

from ._initial_keys import InitialKeys
from ._plan import Plan


class Host(ABC):
    """It is given the key columns and the packed rows, and gives the column ROW, and TIME for a processor."""

    # Its value for apply(), and Spark's names for the operators that it runs under.
    name: str
    operator_names: str

    @abstractmethod
    def is_text_as_key(self, kind: t.DataType, is_group: bool) -> bool:
        """Whether a key of this type would be harmed, so that it has to be grouped by its JSON text."""

    @abstractmethod
    def run_processor(
        self, packed: DataFrame, plan: Plan, initial: InitialKeys, declarations: list[list[Any]]
    ) -> DataFrame:
        """`declarations` are the state calls of an init that has run on the driver."""

    @abstractmethod
    def run_groups(self, packed: DataFrame, plan: Plan, initial: InitialKeys) -> DataFrame: ...
