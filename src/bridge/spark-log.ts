import type { Readable } from 'node:stream';

const TAIL_LENGTH = 3000;

/** The end of what Spark has printed. It chatters at any log level, so that is shown only if it stops. */
export class SparkLog {
  tail = '';

  follow(...streams: Readable[]): void {
    for (const stream of streams)
      stream
        .setEncoding('utf8')
        .on('data', (text: string) => (this.tail = (this.tail + text).slice(-TAIL_LENGTH)));
  }
}

/** The part of a failed query's text that is about the job: its JavaScript stack, or else Spark's own words. */
export function failureText(text: string): string {
  const ofJob = /JobError: ([^]*?)(?=\n\s*\n|\n\tat | SQLSTATE|$)/.exec(text)?.[1];
  if (ofJob !== undefined) return `The job failed on Spark.\n${ofJob}`;
  const [message = ''] = text.split(/\n=== Streaming Query ===|\nJVM stacktrace:/);
  return `The query failed on Spark.\n${message.replace(/\n\t(at |\.\.\. ).*/g, '').trim()}`;
}
