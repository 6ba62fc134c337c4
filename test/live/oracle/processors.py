"""The processors of test/bench/processors.ts, and the jobs of test/bench/bridge."""

from collections.abc import Iterable, Iterator
from typing import Any

from pyspark.sql import DataFrame, Row
from pyspark.sql.streaming.stateful_processor import StatefulProcessor, StatefulProcessorHandle

ROW_TYPE = "k string, amount double"
OUTPUT_TYPE = "key string, count long, sum double"


class Totals(StatefulProcessor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.totals = handle.getValueState("totals", "count long, sum double")

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: Any) -> Iterator[Row]:
        count, total = self.totals.get() or (0, 0.0)
        for row in rows:
            count, total = count + 1, total + row.amount
        self.totals.update((count, total))
        yield Row(key=key[0], count=count, sum=total)


class LastFive(StatefulProcessor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.amounts = handle.getListState("amounts", "value double")

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: Any) -> Iterator[Row]:
        kept = [*self.amounts.get(), *((row.amount,) for row in rows)][-5:]
        self.amounts.put(kept)
        yield Row(key=key[0], count=len(kept))


class CountsByPage(StatefulProcessor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.counts = handle.getMapState("counts", "key string", "value long")

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: Any) -> Iterator[Row]:
        for row in rows:
            count = (self.counts.getValue((row.page,)) or (0,))[0] + 1
            self.counts.updateValue((row.page,), (count,))
            yield Row(key=key[0], count=count)


class Baskets(StatefulProcessor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.handle = handle
        self.amounts = handle.getListState("amounts", "value double")
        self.counts = handle.getMapState("counts", "key double", "value long")

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: Any) -> Iterator[Row]:
        amounts, count = list(self.amounts.get()), 0
        for row in rows:
            amounts.append((row.amount,))
            count = (self.counts.getValue((row.amount,)) or (0,))[0] + 1
            self.counts.updateValue((row.amount,), (count,))
        self.amounts.put(amounts[-5:])
        for timer in list(self.handle.listTimers()):
            self.handle.deleteTimer(timer)
        self.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 86_400_000)
        yield Row(key=key[0], count=count, sum=sum(amount for (amount,) in amounts[-5:]))


def totals_of(frame: DataFrame) -> DataFrame:
    return frame.groupBy("k").transformWithState(Totals(), OUTPUT_TYPE, "Update", "None")


def baskets_of(frame: DataFrame) -> DataFrame:
    return frame.groupBy("k").transformWithState(Baskets(), OUTPUT_TYPE, "Update", "ProcessingTime")
