import { createHash } from 'node:crypto';
import { productName, productVersion } from '../core/product.ts';
import { explain, plain } from './details.ts';
import { distinct, groupBy, withStatus, type Group } from './groups.ts';
import { reportJson } from './json.ts';
import { repositoryPosition } from './location.ts';
import { clip, counted } from './phrases.ts';
import type { Finding, Report } from './report.ts';

// Code scanning keeps 5,000 results and takes 10 MB gzipped. Counting bytes before gzip errs on the safe side.
const maxResults = 5000;
const maxBytes = 9_000_000;

// Code scanning rejects the whole upload if one result has no file.
const fallbackPosition = { file: 'README.md', line: 1 };

/** Failures and warnings as one run for GitHub code scanning. `root` is the repository's folder. */
export function toSarif(report: Report, { root }: { root: string }): string {
  const problems = withStatus(report.findings, 'failed', 'warning');
  const fingerprint = fingerprinter(report);
  const results = problems.slice(0, maxResults).map((finding) => ({
    ruleId: finding.rule.id,
    level: levelOf(finding),
    message: { text: literal(explain([finding]) || finding.rule.id) },
    locations: [locationOf(finding, report, root)],
    partialFingerprints: { primaryLocationLineHash: fingerprint(finding) },
  }));
  for (let count = results.length; ; count = Math.floor(count * 0.8)) {
    const rules = groupBy(problems.slice(0, count), ({ rule }) => rule.id).map(toRule);
    const run = {
      tool: { driver: { name: productName, semanticVersion: productVersion, rules } },
      automationDetails: {
        id: `${encodePath(['aicr', report.command, ...(report.target ? [report.target] : [])])}/`,
      },
      invocations: count < problems.length ? [cutNotice(problems.length - count)] : undefined,
      results: results.slice(0, count),
    };
    const sarif = reportJson({
      $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
      version: '2.1.0',
      runs: [run],
    });
    if (count === 0 || Buffer.byteLength(sarif) <= maxBytes) return sarif;
  }
}

function levelOf({ status }: Finding): string {
  return status === 'failed' ? 'error' : 'warning';
}

function toRule(group: Group): object {
  const { id, description } = group[0].rule;
  const text = description.trim() || id;
  const summary = { text: clip(literal(text), 1024) };
  // Help is shown on every alert of the rule, so it holds a remedy only if all share it.
  const [remedy = '', ...others] = distinct(group, (finding) => finding.remedy ?? '');
  const help = others.length ? 'Each alert says what to do.' : plain.prose(clip(remedy, 1024));
  return {
    id,
    name: clip(id, 255),
    shortDescription: summary,
    fullDescription: summary,
    help: { text: literal(`${text} ${help}`.trim()) },
    defaultConfiguration: { level: levelOf(group[0]) },
  };
}

function locationOf(finding: Finding, report: Report, root: string): object {
  const { file, line } = repositoryPosition(root, [finding.at, report.at]) ?? fallbackPosition;
  return {
    physicalLocation: {
      artifactLocation: { uri: encodePath(file.split('/')) },
      region: { startLine: line, startColumn: 1, endLine: line, endColumn: 2 },
    },
  };
}

/** An alert keeps its identity when lines move or readings change. Findings that share one are numbered. */
function fingerprinter({ target }: Report): (finding: Finding) => string {
  const seen = new Map<string, number>();
  return ({ rule, suite, name, subject }) => {
    const identity = JSON.stringify([rule.id, target ?? '', suite, name, subject ?? '']);
    const number = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, number);
    return `${createHash('sha256').update(identity).digest('hex').slice(0, 32)}:${number}`;
  };
}

function cutNotice(count: number): object {
  const text = `Left out ${counted(count, 'result')} to stay within the limits of code scanning.`;
  return { executionSuccessful: true, toolExecutionNotifications: [{ level: 'warning', message: { text } }] };
}

// The trip through UTF-8 replaces a lone surrogate, on which encodeURIComponent throws.
function encodePath(steps: string[]): string {
  return steps.map((step) => encodeURIComponent(Buffer.from(step).toString())).join('/');
}

/** SARIF reads `[text](target)` as a link even in plain text, and `{0}` as a placeholder unless its braces are doubled. */
function literal(text: string): string {
  return text.replaceAll('](', '] (').replace(/[{}]/g, '$&$&');
}
