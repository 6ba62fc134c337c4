"""`order_by`. Its columns travel beside the job's own, unseen, as far as a row stays that row."""

from pyspark.sql import DataFrame

from ._columns import column, to_milliseconds

_COPY = "__tws_order_"


def copies_in(frame: DataFrame) -> list[str]:
    return [name for name in frame.columns if name.startswith(_COPY)]


def job_columns(frame: DataFrame) -> list[str]:
    return [name for name in frame.columns if not name.startswith(_COPY)]


class Order:
    def __init__(self, names: list[str]) -> None:
        self._copies = {name: f"{_COPY}{index}" for index, name in enumerate(names)}
        self._used: set[str] = set()

    def with_copies(self, source: DataFrame) -> DataFrame:
        copies = (
            to_milliseconds(column(name), source.schema[name].dataType).alias(copy)
            for name, copy in self._copies.items()
            if name in source.columns
        )
        return source.select("*", *copies)

    def columns_at(self, frame: DataFrame) -> list[str]:
        """Those that reach an operator. A column of the job's comes before a copy from the source."""
        found = {
            name: name if name in frame.columns else copy
            for name, copy in self._copies.items()
            if {name, copy} & set(frame.columns)
        }
        self._used.update(found)
        return list(found.values())

    def finish(self, output: DataFrame) -> DataFrame:
        if unused := [name for name in self._copies if name not in self._used]:
            raise ValueError(
                f"order_by names the columns {unused}, which reach no processor or group function. "
                "Name columns of the DataFrame, or of such an operator's input."
            )
        return output.drop(*copies) if (copies := copies_in(output)) else output
