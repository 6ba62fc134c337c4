"""The key columns of a processor or a group function, in a form that PySpark hands over unharmed."""

from pyspark.sql import Column
from pyspark.sql import types as t

from ._columns import column, key_as_text, to_milliseconds
from ._values import Layout


def key_layout(key_type: t.StructType, passes_through_pandas: bool) -> Layout:
    return Layout(key_type, _is_unsafe_in_pandas if passes_through_pandas else _is_unsafe_as_key)


def _is_unsafe_as_key(kind: t.DataType) -> bool:
    """PySpark crashes on collections, never finds a NaN equal, and reads a field with a capital as null."""
    if isinstance(kind, t.StructType):
        return any(name != name.lower() for name in kind.names)
    return not isinstance(kind, t.TimestampType | t.TimestampNTZType) and _is_unsafe_in_pandas(kind)


def _is_unsafe_in_pandas(kind: t.DataType) -> bool:
    exact = t.StringType | t.IntegralType | t.BooleanType | t.DecimalType | t.DateType | t.BinaryType
    return not isinstance(kind, exact)


def key_columns(key: Layout) -> list[Column]:
    return [
        (key_as_text if is_text else to_milliseconds)(column(name), kind).alias(name)
        for name, kind, is_text in key.fields
    ]
