import { unicodeEscape } from '../core/printable.ts';
import { evidenceOf, explain, titleOf } from './details.ts';
import { groupBy, type Group } from './groups.ts';
import { countFindings, type Finding, type Report } from './report.ts';

type Attributes = Record<string, string | number | undefined>;

export function toJunit(report: Report): string {
  const scope = ['aicr', report.command, report.target].filter(Boolean).join('.');
  const suites = groupBy(report.findings, ({ suite }) => suite).flatMap((group) =>
    toSuite(group, scope, report),
  );
  const attributes = { name: scope, ...totals(report.findings), time: seconds(report.stop - report.start) };
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...parent('testsuites', attributes, suites), ''].join(
    '\n',
  );
}

function toSuite(group: Group, scope: string, { start }: Report): string[] {
  const { suite } = group[0];
  const time = seconds(group.reduce((sum, { durationMs = 0 }) => sum + durationMs, 0));
  const timestamp = new Date(start).toISOString().slice(0, 19);
  const cases = group.flatMap((finding) => toCase(finding, `${scope}.${suite}`));
  return parent('testsuite', { name: suite, ...totals(group), time, timestamp }, cases);
}

function toCase(finding: Finding, classname: string): string[] {
  const { status, message, rule, at, durationMs = 0 } = finding;
  const children: string[] = [];
  const output = evidenceOf(finding, 1000);
  if (status === 'failed') children.push(leaf('failure', { message, type: rule.id }, explain([finding])));
  if (status === 'skipped') children.push(leaf('skipped', { message }, ''));
  // JUnit has no warning, so it is a pass that says so.
  if (status === 'warning') output.unshift(`Warning: ${explain([finding])}`);
  if (output.length) children.push(leaf('system-out', {}, output.join('\n')));
  const attributes = {
    name: titleOf(finding),
    classname,
    time: seconds(durationMs),
    file: at?.file,
    line: at?.line,
  };
  return parent('testcase', attributes, children);
}

function totals(findings: Finding[]): Attributes {
  const { failed, skipped } = countFindings({ findings });
  return { tests: findings.length, failures: failed, errors: 0, skipped };
}

function seconds(milliseconds: number): string {
  return (Math.max(milliseconds, 0) / 1000).toFixed(3);
}

function parent(name: string, attributes: Attributes, children: string[]): string[] {
  if (!children.length) return [leaf(name, attributes, '')];
  return [`<${tag(name, attributes)}>`, ...children.map((child) => `  ${child}`), `</${name}>`];
}

function leaf(name: string, attributes: Attributes, text: string): string {
  return text
    ? `<${tag(name, attributes)}>${escape(text, /[&<>\r]/g)}</${name}>`
    : `<${tag(name, attributes)}/>`;
}

function tag(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}="${escape(String(value), /[&<>"\t\r\n]/g)}"`,
  );
  return [name, ...pairs].join(' ');
}

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

// XML 1.0 cannot hold most controls or a lone surrogate, even as a reference, so those are spelt out.
// A job may print the file, so what starts a workflow command becomes a reference.
function escape(text: string, markup: RegExp): string {
  const reference = (character: string): string => entities[character] ?? `&#${character.charCodeAt(0)};`;
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\uFFFE\uFFFF]/gu, unicodeEscape)
    .replace(markup, reference)
    .replace(/#(?=#\[)|:(?=:)/g, reference);
}
