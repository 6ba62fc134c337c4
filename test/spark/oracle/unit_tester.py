"""python -m oracle.unit_tester PROCESSOR: times PySpark's own TwsTester as test/bench/measure.ts does ours."""

import json
import sys
import time

from pyspark.sql import Row
from pyspark.sql.streaming.tws_tester import TwsTester

from oracle import processors

ROUNDS, CALLS_A_ROUND = 15, 50_000
KEYS = [f"key-{index}" for index in range(10_000)]
ROWS = [Row(amount=5.5, page="/docs")]

tester = TwsTester(getattr(processors, sys.argv[1])())
microseconds = []
for _ in range(ROUNDS):
    start = time.perf_counter()
    for call in range(CALLS_A_ROUND):
        tester.test(KEYS[call % len(KEYS)], ROWS)
    microseconds.append((time.perf_counter() - start) * 1e6 / CALLS_A_ROUND)
next_output = [row.asDict() for row in tester.test(KEYS[0], ROWS)]
print(json.dumps({"microseconds": microseconds, "callsARound": CALLS_A_ROUND, "nextOutput": next_output}))
