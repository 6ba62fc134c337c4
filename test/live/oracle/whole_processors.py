"""The processors and the group function of whole queries. Their twins are in whole/processors.ts."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC
from typing import Any

from pyspark.sql import Row
from pyspark.sql.streaming.state import GroupState
from pyspark.sql.streaming.stateful_processor import (
    ExpiredTimerInfo,
    StatefulProcessor,
    StatefulProcessorHandle,
    TimerValues,
)
from pyspark.sql.types import LongType, StructField, StructType

from oracle.wire import EPOCH, MILLISECOND

OUTPUT = "k string, kind string, n long, mark long, at timestamp"
LONG = StructType([StructField("value", LongType())])


def millis(time: Any) -> int:
    return int((time.replace(tzinfo=UTC) - EPOCH) // MILLISECOND)


class Processor(StatefulProcessor):
    def __init__(self, spec: dict[str, Any]) -> None:
        self.spec = spec

    def times_of(self, rows: Iterable[Any]) -> tuple[int, list[int]]:
        """The number of rows, and their times in order."""
        times = [row[self.spec["time"]] for row in rows]
        return len(times), sorted(millis(time) for time in times if time is not None)

    def row(self, key: Any, kind: str, n: int, clocks: TimerValues, time: int | None) -> Row:
        at = None if time is None else EPOCH + (time + self.spec.get("shift", 0)) * MILLISECOND
        return Row(k=key[0], kind=kind, n=n, mark=clocks.getCurrentWatermarkInMs(), at=at)


class Count(Processor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.total = handle.getValueState("total", LONG, self.spec.get("ttl"))

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: TimerValues) -> Iterator[Row]:
        count, times = self.times_of(rows)
        total = (self.total.get() or (0,))[0] + count
        self.total.update((total,))
        yield self.row(key, "rows", total, timerValues, max(times, default=None))


class Session(Processor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.handle = handle
        self.times = handle.getListState("times", LONG)

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: TimerValues) -> Iterator[Row]:
        _, times = self.times_of(rows)
        if times:
            self.times.appendList([(time,) for time in times])
            for timer in list(self.handle.listTimers()):
                self.handle.deleteTimer(timer)
            in_event_time = self.spec["timeMode"] == "EventTime"
            start = times[-1] if in_event_time else timerValues.getCurrentProcessingTimeInMs()
            self.handle.registerTimer(max(start, 0) + self.spec["gap"])
        return iter([])

    def handleExpiredTimer(
        self, key: Any, timerValues: TimerValues, expiredTimerInfo: ExpiredTimerInfo
    ) -> Iterator[Row]:
        count = len(list(self.times.get()))
        self.times.clear()
        yield self.row(key, "timer", count, timerValues, expiredTimerInfo.getExpiryTimeInMs())


class Buckets(Processor):
    def init(self, handle: StatefulProcessorHandle) -> None:
        self.handle = handle
        self.counts = handle.getMapState("counts", StructType([StructField("key", LongType())]), LONG)

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: TimerValues) -> Iterator[Row]:
        count, times = self.times_of(rows)
        gap = self.spec["gap"]
        for end, added in Counter((max(time, 0) // gap + 1) * gap for time in times).items():
            self.counts.updateValue((end,), ((self.counts.getValue((end,)) or (0,))[0] + added,))
            self.handle.registerTimer(end)
        yield self.row(key, "rows", count, timerValues, min(times, default=None))

    def handleExpiredTimer(
        self, key: Any, timerValues: TimerValues, expiredTimerInfo: ExpiredTimerInfo
    ) -> Iterator[Row]:
        end = expiredTimerInfo.getExpiryTimeInMs()
        count = (self.counts.getValue((end,)) or (0,))[0]
        self.counts.removeKey((end,))
        yield self.row(key, "timer", count, timerValues, end)


PROCESSORS: dict[str, Callable[[Any], Processor]] = {"count": Count, "session": Session, "buckets": Buckets}


def group_function(spec: dict[str, Any]) -> Callable[[Any, Any, GroupState], Iterator[Any]]:
    def count(key: Any, frames: Any, state: GroupState) -> Iterator[Any]:
        import pandas

        given = [time for frame in frames for time in frame[spec["time"]]]
        newest = max((millis(time) for time in given if not pandas.isna(time)), default=None)
        total = (state.getOption or (0,))[0] + len(given)
        mark = state.getCurrentWatermarkMs() if spec["timeMode"] == "EventTime" else -1
        if state.hasTimedOut:
            state.remove()
            newest = mark if spec["timeMode"] == "EventTime" else state.getCurrentProcessingTimeMs()
        else:
            state.update((total,))
            if spec["timeMode"] == "EventTime":
                state.setTimeoutTimestamp(max(newest or 0, mark) + spec["gap"])
            elif spec["timeMode"] == "ProcessingTime":
                state.setTimeoutDuration(spec["gap"])
        kind, at = "timer" if state.hasTimedOut else "rows", pandas.to_datetime([newest], unit="ms")
        yield pandas.DataFrame({"k": [key[0]], "kind": [kind], "n": [total], "mark": [mark], "at": at})

    return count
