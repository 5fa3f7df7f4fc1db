import type { Writable } from 'node:stream';
import { MiB } from '../documents/limits.ts';

const maxWaitingBytes = MiB;
const batchBytes = 16 * 1024;
const batchMs = 10;
const lastFlushMs = 1000;

export interface LogSink {
  write: (line: string) => void;
  /** Waits for the reader, but not for long. */
  flush(): Promise<void>;
}

/** Writes lines in batches. What a slow reader has no room for is dropped, and counted once it reads again. */
export function logSink(stream: Writable, onDropped: (lines: number) => void): LogSink {
  let batch = '';
  let dropped = 0;
  let timer: NodeJS.Timeout | undefined;
  // A log that fails has nowhere to say so.
  stream.on('error', () => undefined);

  const send = (done?: () => void): void => {
    clearTimeout(timer);
    timer = undefined;
    stream.write(Buffer.from(batch), done);
    batch = '';
  };
  stream.on('drain', () => {
    const lines = dropped;
    dropped = 0;
    if (lines > 0) onDropped(lines);
  });
  return {
    write(line) {
      if (stream.writableLength > maxWaitingBytes) {
        dropped++;
        return;
      }
      batch += line;
      if (batch.length >= batchBytes) send();
      else timer ??= setTimeout(send, batchMs);
    },
    flush: () =>
      new Promise((resolve) => {
        setTimeout(resolve, lastFlushMs).unref();
        send(resolve);
      }),
  };
}
