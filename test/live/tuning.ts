// Settings that change what a tiny batch costs Spark, and not what it does.
const TUNING = {
  'spark.driver.extraJavaOptions':
    '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC -Xms2g',
  'spark.broadcast.blockSize': '64k',
  'spark.broadcast.compress': false,
  'spark.buffer.pageSize': '1m',
  'spark.hadoop.fs.file.impl': 'org.apache.hadoop.fs.LocalFileSystem',
  'spark.python.sql.dataFrameDebugging.enabled': false,
  'spark.shuffle.checksum.enabled': false,
  'spark.shuffle.compress': false,
  'spark.sql.artifact.isolation.enabled': false,
  'spark.sql.streaming.checkpoint.fileChecksum.enabled': false,
  'spark.sql.streaming.checkpointFileManagerClass':
    'org.apache.spark.sql.execution.streaming.checkpointing.FileSystemBasedCheckpointFileManager',
  'spark.sql.ui.explainMode': 'simple',
  'spark.ui.showConsoleProgress': false,
};

/** For the next Spark that this process starts. */
export function tuneSpark(more: Record<string, unknown> = {}): void {
  const settings = Object.entries({ ...TUNING, ...more }).map(([name, value]) => `--conf "${name}=${value}"`);
  process.env.PYSPARK_SUBMIT_ARGS = [...settings, 'pyspark-shell'].join(' ');
}
