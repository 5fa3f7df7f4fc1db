import { existsSync, writeFileSync } from 'node:fs';
import { messageOf } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { printable } from '../../core/printable.ts';
import type { Report } from '../../report/report.ts';
import { verdictLine } from '../../report/verdict.ts';

const kubeletFile = '/dev/termination-log';
/** The kubelet keeps the last 4 KiB, or less of a pod with many containers, and the start matters most. */
const maxBytes = 2048;

export function failureLines(report: Report): string[] {
  const failed = report.findings.filter(({ status }) => status === 'failed');
  if (failed.length === 0) return [];
  return [verdictLine(report), ...failed.map(({ message, remedy = '' }) => `${message} ${remedy}`.trim())];
}

/** What `kubectl describe pod` shows of a container that has ended. */
export function writeTerminationMessage(lines: string[], path: string | undefined, log: Logger): void {
  if (path === undefined && (lines.length === 0 || !existsSync(kubeletFile))) return;
  const bytes = Buffer.from(lines.map((line) => `${printable(line)}\n`).join('')).subarray(0, maxBytes);
  try {
    // In place, as the file is a mount. Streaming holds back a character that was cut in two.
    writeFileSync(path ?? kubeletFile, new TextDecoder().decode(bytes, { stream: true }));
  } catch (error) {
    log.warn(`The termination message was not written: ${messageOf(error)}`);
  }
}
