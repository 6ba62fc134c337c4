"""python -m oracle TOPIC FOLDER: reads questions.json in the folder, and writes answers.json."""

import json
import sys
from pathlib import Path

from oracle import core
from oracle.session import start_spark

topic, folder = sys.argv[1], Path(sys.argv[2])
answer = {"core": core.answer}[topic]
spark = start_spark(folder)
try:
    answers = [answer(spark, question) for question in json.loads((folder / "questions.json").read_text())]
    (folder / "answers.json").write_text(json.dumps({"sparkVersion": spark.version, "answers": answers}))
finally:
    spark.stop()
