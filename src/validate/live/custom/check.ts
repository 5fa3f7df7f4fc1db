import { parseDuration } from '../../../core/duration.ts';
import type { CatalogCheck } from '../../../recipe/catalog/catalog.ts';
import { jobGraceMs } from '../check-job.ts';
import type { Check } from '../check.ts';
import { runCommand } from './command.ts';
import { jobRights, runImage } from './job.ts';

const defaultTimeoutMs = 300_000;

/** The check for an entry of `validators/catalog.yaml`. */
export function customCheck(entry: CatalogCheck): Check {
  const timeoutMs = parseDuration(entry.timeout ?? '') ?? defaultTimeoutMs;
  if (entry.command) return { timeoutMs, rights: () => [], run: (context) => runCommand(entry, context) };
  return {
    timeoutMs,
    graceMs: jobGraceMs,
    creates: entry.serviceAccountName ? 'a Job' : 'a Job, and an account for it',
    rights: ({ namespace }) => jobRights(entry, namespace),
    run: (context) => runImage(entry, context),
  };
}
