import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { printable } from '../../../src/core/printable.ts';
import { markdownText } from '../../../src/report/markdown-text.ts';
import { toMarkdown } from '../../../src/report/markdown.ts';
import { parseMarkdown, textOf } from '../../support/markdown.ts';
import { check } from '../../support/property.ts';
import {
  finding,
  forHostileText,
  many,
  mixed,
  passed,
  report,
  reportOf,
  skipped,
  warning,
} from '../../support/reports.ts';

const outline = (node) =>
  ['#text', 'code'].includes(node.nodeName)
    ? ''
    : `${node.nodeName}(${node.childNodes.map(outline).join('')})`;

describe('toMarkdown', () => {
  it('leads with the verdict and the failures, and reads well unrendered', async () => {
    await expect(toMarkdown(mixed)).toMatchFileSnapshot('summary.md.snap');
  });

  it.each([
    [[passed], /^## ✅ Passed: 1 passed\n\n`aicr validate` on `prod`\n/],
    [[passed, warning], /^## ⚠️ Passed: 1 warning, 1 passed/],
    [
      [passed, skipped('a')],
      /skipped 1 check\*\*, so this verdict does not cover it. Reason: Needs a cluster.\n/,
    ],
    [[skipped('a'), skipped('b', 'Other.')], /^## ⚠️ Nothing checked: 2 skipped[^]*listed below[^]*Other/],
  ])('states verdict %#', (findings, pattern) => {
    expect(toMarkdown(report(findings))).toMatch(pattern);
  });

  it('shows findings alike once, and cuts a long list of nodes', () => {
    const findings = Array.from({ length: 5000 }, (_, at) => finding({ nodes: [`n${at}`] }));
    const text = toMarkdown(report([...findings, finding({ found: 'v1.29' })]));
    expect(text.match(/^### ❌.*/gm)).toEqual([
      '### ❌ K8s.server.version (readiness, 5000 findings)',
      '### ❌ K8s.server.version (readiness)',
    ]);
    expect(text).toContain('`n4` and 4995 more');
  });

  it('fits a job summary by default', () => {
    const text = toMarkdown(report(many(6000)));
    expect(Buffer.byteLength(text)).toBeLessThan(1024 * 1024);
    expect(text).toContain('Left out');
  });

  it('keeps to any budget, failures first, and counts what it left out', () => {
    const input = report([
      ...many(9, { status: 'passed' }),
      warning,
      ...many(9, { message: '語'.repeat(50) }),
    ]);
    check(
      fc.property(fc.integer({ min: 0, max: 6000 }), (maxBytes) => {
        const text = toMarkdown(input, { maxBytes });
        expect(Buffer.byteLength(text)).toBeLessThanOrEqual(maxBytes);
        if (maxBytes < 250) return;
        const left = (what) => Number(new RegExp(`Left out.* (\\d+) ${what}`).exec(text)?.[1] ?? 0);
        const count = (part) => text.split(part).length - 1;
        expect(text).toMatch(/^## ❌ Failed: 9 failed/);
        expect([count('### ❌') + left('failed'), count('- `check') + left('passed')]).toEqual([9, 9]);
        expect(count('<details>')).toBe(count('</details>'));
        if (left('failed')) expect(left('passed')).toBe(9);
      }),
    );
  });

  it('has the same structure whatever the text, and nothing that GitHub would link', () => {
    const expected = outline(parseMarkdown(toMarkdown(reportOf('a'))));
    forHostileText((text) => {
      const page = parseMarkdown(toMarkdown(reportOf(text)));
      if (text.trim()) expect(outline(page)).toBe(expected);
      expect(textOf(page, 'code')).not.toMatch(/@|#\d|\bGH-\d|:\/\/|www\.|:tada:|\$/);
    });
  });
});

describe('markdownText', () => {
  it('renders as the text it was given', () => {
    forHostileText((text) => {
      const shown = printable(text.replace(/\s+/g, ' ').trim());
      expect(textOf(parseMarkdown(markdownText(text)))).toBe(shown);
    });
  });

  it('leaves ordinary prose alone', () => {
    const prose =
      'OS.release.VERSION_ID is "22.04" (want >= 24.04 & < 26); give --allow-fallback, or 5% more.';
    expect(markdownText(prose)).toBe(prose);
    expect(markdownText('Ask @ops (see https://example.com).')).toBe(
      'Ask `@ops` (see `https://example.com`).',
    );
  });
});
