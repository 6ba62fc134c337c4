"""python -m oracle.connected URL BUNDLE...: gives portable.py's answers as a client of Spark Connect.

The questions come on standard input, and the answers go to standard output.
"""

import json
import sys

from pyspark.sql import SparkSession

from oracle.portable import answer

url, *bundles = sys.argv[1:]
spark = SparkSession.builder.remote(url).getOrCreate()
spark.addArtifacts(*bundles, pyfile=True)
answers = [answer(spark, case) for case in json.load(sys.stdin)]
json.dump({"sparkVersion": spark.version, "answers": answers}, sys.stdout)
spark.stop()
