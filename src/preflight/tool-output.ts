import { printable } from '../core/printable.ts';
import type { ProgramRun } from '../host/program.ts';
import { redactText } from '../host/redact.ts';

/** From SIGTERM to SIGKILL. A cancelled command has 7 s in all. */
export const graceMs = 5000;

/** The end of what a tool printed, as evidence. */
export function lastLines({ stdout, stderr }: ProgramRun): string[] {
  return [stdout, stderr]
    .flatMap((text) =>
      text
        .split('\n')
        .filter((line) => line.trim())
        .slice(-15),
    )
    .map((line) => printable(redactText(line.slice(0, 300))));
}
