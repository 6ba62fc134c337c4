"""python -m oracle TOPIC FOLDER [BUNDLE...]: reads questions.json in the folder, and writes answers.json."""

import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

from oracle.calls import Json
from oracle.session import start_spark

topic, folder = sys.argv[1], Path(sys.argv[2])
os.chdir(folder)
questions = json.loads((folder / "questions.json").read_text())
# The bridge must not depend on the zone of an executor's machine.
spark = start_spark(folder, "America/St_Johns" if topic in ("jobs", "portable") else "UTC")
for bundle in sys.argv[3:]:
    spark.sparkContext.addPyFile(bundle)
answer = import_module(f"oracle.{topic}").answer


def patient_answer(question: Json) -> Any:
    """Spark gives Python only seconds to start. Missing that says no more than that the machine is busy."""
    for _ in range(3):
        result = answer(spark, question)
        if "Python worker failed to connect back" not in json.dumps(result):
            return result
    raise TimeoutError("The machine is too busy for Spark.")


try:
    # A query spends much of its time waiting, so several run at once.
    with ThreadPoolExecutor(3 if topic in ("bridged", "jobs", "queries") else 1) as pool:
        answers = list(pool.map(patient_answer, questions))
    (folder / "answers.json").write_text(json.dumps({"sparkVersion": spark.version, "answers": answers}))
finally:
    spark.stop()
