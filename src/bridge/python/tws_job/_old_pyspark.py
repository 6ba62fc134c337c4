"""Works around two bugs that PySpark had before 4.2. On later versions, nothing here has any effect."""

from typing import Any

from pyspark.sql import Row

from ._versions import is_spark_before

_HAS_BUGS = is_spark_before((4, 2))


def allow_struct_keys(handle: Any) -> None:
    """A struct in a timer's key is a Row, which PySpark garbles as it sets the key. A plain tuple is safe."""
    if _HAS_BUGS:
        client = handle._statefulProcessorApiClient
        set_key = client.set_implicit_key
        client.set_implicit_key = lambda key: set_key(tuple(map(_without_rows, key)))


def _without_rows(value: Any) -> Any:
    return tuple(map(_without_rows, value)) if isinstance(value, Row) else value


def allow_groups_of_many_rows() -> None:
    """PySpark reads the bounds of such groups as floats, by which pyarrow 26 refuses to slice."""
    if not _HAS_BUGS:
        return
    from pyspark.sql.pandas import serializers

    reader = vars(serializers)["ApplyInPandasWithStateSerializer"]
    to_pandas = reader.arrow_to_pandas

    def with_whole_bounds(self: Any, column: Any, *arguments: Any, **options: Any) -> Any:
        series = to_pandas(self, column, *arguments, **options)
        if {"startOffset", "numRows", "isLastChunk"} <= set(getattr(column.type, "names", ())):
            for group in series.dropna():
                group.update(startOffset=int(group["startOffset"]), numRows=int(group["numRows"]))
        return series

    reader.arrow_to_pandas = with_whole_bounds
