import type { ProgramRun } from '../../host/program.ts';
import { redactText } from '../../host/redact.ts';
import type { CheckContext } from '../check.ts';

/** Passes on what the user asked NCCL to log. */
export function showNcclLog({ stdout, stderr }: ProgramRun, { env, log }: CheckContext): void {
  if (!env.NCCL_DEBUG) return;
  for (const line of `${stdout}\n${stderr}`.split('\n'))
    if (/\bNCCL (?:INFO|WARN|TRACE|version) /.test(line)) log.info(redactText(line));
}

/**
 * Joins the rows that NCCL's log has split. Its lines follow a figure with no space, so only the
 * names of the hosts tell where they start. `NCCL_DEBUG_FILE=/dev/stderr` cannot keep them apart:
 * a child's streams are sockets, which Linux does not open by name.
 */
export function withoutNcclLog(text: string): string {
  const hosts = new Set(
    [...text.matchAll(/# +Rank +\d+ .*? on +([\w-]+)\S* device/g)].map(([, host]) => host),
  );
  if (hosts.size === 0) return text;
  const origin = String.raw`(?:\[\d{4}-[\d :.-]+\] )?(?:${[...hosts].join('|')}):\d+:\d+ \[\d+\]`;
  // A warning brings its own line break before it.
  return text.replace(
    new RegExp(String.raw`${origin} NCCL INFO .*\n|\n${origin} \S+ NCCL WARN .*\n(?= )`, 'g'),
    '',
  );
}
