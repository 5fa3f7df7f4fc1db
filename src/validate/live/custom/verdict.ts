import type { CheckContext, CheckResult } from '../check.ts';

const maxLines = 1000;
const maxLineLength = 512;

/** How a validator ended. */
export interface Ending {
  exitCode: number;
  /** What it wrote to the termination log. */
  message: string;
  /** Standard output and standard error. */
  output: string;
}

/** Shells and Go programs that break exit with 2, which is also the code for a skip. */
const crash =
  /^(?:panic: |fatal error: |goroutine \d+ \[|flag provided but not defined)|^\S+: .*\b(?:[Ss]yntax error|unexpected EOF)/;

/** So do a shell's other errors, a wrong usage, and these tools under `set -e`. */
const lastComplaint =
  /^\S+: (?:\S+: )?(?:line )?\d+: |^\S+: error: |^(?:\S*\/)?(?:[ef]?grep|ls|sed|[gm]?awk|jq|diff|cmp|sort|tar|make|python[\d.]*): /i;

/** A line that tells of a fault or of work under way, or a shell's trace of a command, is no reason to skip. */
const notAReason =
  /\b(?:error|exception|fatal|failed|invalid|illegal|unrecognized|unknown (?:option|flag|command|argument)|no such file|permission denied)\b|--help|^\++ |^(?:checking|running|starting|waiting)\b|(?:\.\.\.|…|:)$/i;

export function recordOutput({ evidence }: Pick<CheckContext, 'evidence'>, output: string): void {
  const lines = linesOf(output).slice(-maxLines);
  if (lines.length > 0) evidence(lines.map(shortened).join('\n'));
}

export function verdictOf({ exitCode, message, output }: Ending): CheckResult {
  const said = message.trim();
  const lines = linesOf(output);
  const last = shortened(lines.at(-1) ?? '').trim();
  if (exitCode === 0) return { status: 'passed', message: said || 'The validator passed.' };
  if (exitCode === 1) {
    return {
      status: 'failed',
      message: said || (last ? `The validator failed: ${last}` : 'The validator failed, and gave no reason.'),
      remedy: "Read the validator's output in the report.",
    };
  }
  if (exitCode !== 2) return broken(`exited with status ${exitCode}`, said || last);
  return skipVerdict(said, lines);
}

/** Programs that break exit with 2 too, so a skip has to give its reason. */
function skipVerdict(said: string, lines: string[]): CheckResult {
  const crashed = (sign: string): CheckResult => broken('crashed with status 2', shortened(sign));
  const sign = lines.find((line) => crash.test(line));
  if (sign) return crashed(sign);
  if (said) return { status: 'skipped', message: said };
  // Under `set -x`, the trace of a deliberate exit may come after the reason.
  const isTraced = lines.some((line) => /^\++ exit 2$/.test(line));
  const last = (lines.findLast((line) => !isTraced || !/^\++ /.test(line)) ?? '').trim();
  const skipped: CheckResult = { status: 'skipped', message: shortened(last) };
  if (/^\[?skip(?:ped|ping)?\b/i.test(last)) return skipped;
  const complaint = lastComplaint.test(last) ? last : lines.find((line) => /^usage(?: of \S+)?:/i.test(line));
  if (complaint) return crashed(complaint);
  if (last && (!notAReason.test(last) || /\bskip(?:ped|ping)?\b(?!-)/i.test(last))) return skipped;
  return broken(
    'exited with status 2, and gave no reason to skip',
    shortened(last),
    'To skip, write the reason to $AICR_TERMINATION_LOG, or end the output with a line such as "SKIP: no fabric here".',
  );
}

export function broken(
  how: string,
  detail = '',
  remedy = 'Mend the validator: it must exit with 0 to pass, 1 to fail or 2 to skip.',
): CheckResult {
  return { status: 'failed', message: `The validator ${how}${detail ? `: ${detail}` : '.'}`, remedy };
}

function linesOf(output: string): string[] {
  return output.trim() ? output.trimEnd().split(/\r?\n/) : [];
}

function shortened(line: string): string {
  return line.length > maxLineLength ? `${line.slice(0, maxLineLength)}…` : line;
}
