import type { Position } from '../core/errors.ts';

/** `skipped` is only for what does not apply or was left out on request. What could not be checked is `failed`. */
export type Status = 'passed' | 'failed' | 'warning' | 'skipped';

/** A kind of finding. The id is stable across releases: code scanning tracks alerts by it. */
export interface Rule {
  id: string;
  /** One sentence on what the rule asks for. */
  description: string;
}

/** One judged thing. Any text in it may be foreign, so every format escapes it. */
export interface Finding {
  rule: Rule;
  /** The group it is listed under, such as a validation phase. */
  suite: string;
  /** What was judged, such as a constraint's path. Holds no measured value. */
  name: string;
  /** Tells apart findings that share rule, suite and name, such as the overlay. Holds no measured value. */
  subject?: string;
  status: Status;
  /** A sentence that stands alone: the result, or the reason for a skip. */
  message: string;
  expected?: string;
  found?: string;
  /** The nodes that it is about. */
  nodes?: string[];
  /** The line that asked for it. */
  at?: Position;
  remedy?: string;
  evidence?: string[];
  durationMs?: number;
}

export interface Report {
  /** The command that judged, such as `validate`. */
  command: string;
  /** A stable name for what was judged, such as a cluster. Keeps the reports of a matrix apart. */
  target?: string;
  /** Heads a summary, where it says more than the counts do. Holds no foreign text. */
  headline?: string;
  /** Markdown for the top of a summary, when one step answers all the findings. */
  next?: string;
  /** On a terminal, shown in place of the findings of one rule. Its lines are already printable. */
  overview?: { rule: Rule; render: (color: boolean) => string[] };
  /** Context for a reader, in order: `['Criteria', 'eks, h100']`. */
  facts: [label: string, value: string][];
  findings: Finding[];
  /** Where a finding with no position of its own is shown. */
  at?: Position;
  /** Milliseconds since the epoch. */
  start: number;
  stop: number;
}

export type Counts = Record<Status, number>;

export function countFindings({ findings }: Pick<Report, 'findings'>): Counts {
  const counts = { passed: 0, failed: 0, warning: 0, skipped: 0 };
  for (const { status } of findings) counts[status]++;
  return counts;
}

/**
 * The one verdict, whichever formats are written. No findings is a pass: a command for which that would
 * mean "nothing was judged" adds a failed finding, so that every format shows the reason and its remedy.
 */
export function verdictOf(report: Pick<Report, 'findings'>): 'passed' | 'failed' {
  return countFindings(report).failed ? 'failed' : 'passed';
}
