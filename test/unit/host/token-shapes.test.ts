import { expect, it } from 'vitest';
import { showValue } from '../../../src/drift/recipes-secrets.ts';
import { redactOutput } from '../../../src/health/redact.ts';
import { redactJson } from '../../../src/http/audit-redact-json.ts';

it.each(['ghp_', 'github_pat_', 'glpat-', 'nvapi-', 'hf_', 'sk-', 'xoxb-', 'xoxr-', 'AIza'])(
  'hides a token that starts with %s from diffs, pod logs and the audit log',
  (prefix) => {
    const token = prefix + 'a'.repeat(35);
    expect(showValue(token, false)).toBe('[redacted]');
    expect(redactOutput(`using ${token} now`)).toBe('using [redacted] now');
    expect(redactJson({ note: token })).toEqual({ note: '[redacted]' });
  },
);
