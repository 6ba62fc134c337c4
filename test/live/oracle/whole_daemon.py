"""PySpark's daemon, with all that a worker needs loaded once, before the workers are forked."""

import gc
from importlib import import_module

if __name__ == "__main__":
    for name in (
        "pandas",
        "pyarrow",
        "pyarrow.pandas_compat",
        "pyspark.worker",
        "pyspark.sql.streaming.proto.StateMessage_pb2",
        "oracle.whole_processors",
    ):
        import_module(name)
    # A worker collects garbage after each task, and would walk through all of that.
    gc.freeze()
    import_module("pyspark.daemon").manager()
