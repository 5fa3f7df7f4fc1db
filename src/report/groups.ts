import { indexBy } from '../core/index-by.ts';
import type { Finding, Status } from './report.ts';

export type Group = [Finding, ...Finding[]];

export function withStatus(findings: Finding[], ...statuses: Status[]): Finding[] {
  return statuses.flatMap((status) => findings.filter((finding) => finding.status === status));
}

/** Groups come in the order of their first members. */
export function groupBy(findings: Finding[], key: (finding: Finding) => string): Group[] {
  return [...indexBy(findings, key).values()];
}

/** One problem with one remedy is shown once, however many overlays or node groups met it. */
export function groupAlike(findings: Finding[]): Group[] {
  return groupBy(findings, ({ status, rule, suite, name, expected, found, message, remedy }) =>
    JSON.stringify([status, rule.id, suite, name, expected, found, found === undefined && message, remedy]),
  );
}

export function distinct(
  group: Finding[],
  pick: (finding: Finding) => string | string[] | undefined,
): string[] {
  return [...new Set(group.flatMap((finding) => pick(finding) ?? []))];
}
