"""python -m oracle TOPIC FOLDER: reads questions.json in the folder, and writes answers.json."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from oracle import bridged, core, jobs, queries, stateless
from oracle.session import start_spark

topic, folder = sys.argv[1], Path(sys.argv[2])
questions = json.loads((folder / "questions.json").read_text())
# The bridge must not depend on the zone of an executor's machine.
spark = start_spark(folder, "America/St_Johns" if topic == "jobs" else "UTC")
answer = {"bridged": bridged, "core": core, "jobs": jobs, "queries": queries, "stateless": stateless}[
    topic
].answer
try:
    # A query spends much of its time waiting, so several run at once.
    with ThreadPoolExecutor(3 if topic in ("bridged", "jobs", "queries") else 1) as pool:
        answers = list(pool.map(lambda question: answer(spark, question), questions))
    (folder / "answers.json").write_text(json.dumps({"sparkVersion": spark.version, "answers": answers}))
finally:
    spark.stop()
