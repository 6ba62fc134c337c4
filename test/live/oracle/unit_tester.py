"""python -m oracle.unit_tester PROCESSOR: each line of input asks PySpark's TwsTester for so many calls."""

import json
import sys
import time
from itertools import cycle, islice

from pyspark.sql import Row
from pyspark.sql.streaming.tws_tester import TwsTester

from oracle import processors

ROWS = [Row(amount=5.5, page="/docs")]

keys = cycle([f"key-{index}" for index in range(10_000)])
tester = TwsTester(getattr(processors, sys.argv[1])())
for line in sys.stdin:
    start = time.perf_counter()
    for key in islice(keys, int(line)):
        output = tester.test(key, ROWS)
    microseconds = (time.perf_counter() - start) * 1e6 / int(line)
    print(json.dumps({"microseconds": microseconds, "output": [x.asDict() for x in output]}), flush=True)
