"""The key columns of a processor or a group function, in a form that the host hands over unharmed."""

from pyspark.sql import Column

from ._columns import column, key_as_text, to_milliseconds
from ._values import Layout


def key_columns(key: Layout) -> list[Column]:
    return [
        (key_as_text if is_text else to_milliseconds)(column(name), kind).alias(name)
        for name, kind, is_text in key.fields
    ]
