import * as v from 'valibot';
import { fields, optional, text, valueMap } from '../documents/fields.ts';

// The parts that recipes, overlays and criteria files share.

export const trimmed = v.pipe(text, v.trim());

export const texts = v.array(trimmed);

/** Names become folders and release names. */
export const name = v.pipe(
  trimmed,
  v.regex(/^[A-Za-z\d][\w.-]*$/, 'a name of letters, digits, "-", "_" and "."'),
);

const catalogPath = v.pipe(
  trimmed,
  v.check(
    (path) => !/^\/|\\/.test(path) && !path.split('/').includes('..'),
    'a path inside the catalog, such as components/<name>/values.yaml',
  ),
);

const nodeCount = 'a whole number, 0 or more';

export const criteriaFields = {
  service: optional(trimmed),
  accelerator: optional(trimmed),
  intent: optional(trimmed),
  os: optional(trimmed),
  platform: optional(trimmed),
  nodes: optional(v.pipe(trimmed, v.regex(/^\d{1,9}$/, nodeCount), v.transform(Number))),
};

export const constraint = fields({
  name: trimmed,
  value: trimmed,
  severity: optional(trimmed),
  remediation: optional(text),
  unit: optional(text),
});

export const componentFields = {
  name,
  namespace: optional(trimmed),
  chart: optional(trimmed),
  // AICR writes an empty type for a component that its registry lacks.
  type: optional(
    v.pipe(
      trimmed,
      v.transform((type) => type.toLowerCase().replace(/^./, (first) => first.toUpperCase()) || undefined),
      v.optional(v.picklist(['Helm', 'Kustomize'])),
    ),
  ),
  source: optional(trimmed),
  version: optional(trimmed),
  tag: optional(trimmed),
  valuesFile: optional(catalogPath),
  overrides: optional(valueMap),
  patches: optional(texts),
  dependencyRefs: optional(texts),
  preManifestFiles: optional(v.array(catalogPath)),
  manifestFiles: optional(v.array(catalogPath)),
  path: optional(trimmed),
  cleanup: optional(v.boolean()),
  expectedResources: optional(
    v.array(fields({ kind: trimmed, name: trimmed, namespace: optional(trimmed) })),
  ),
  healthCheckAsserts: optional(text),
};

const phase = optional(
  fields({
    timeout: optional(trimmed),
    constraints: optional(v.array(constraint)),
    checks: optional(texts),
    nodeSelection: optional(valueMap),
    infrastructure: optional(trimmed),
  }),
);

export const validation = fields({
  readiness: phase,
  deployment: phase,
  performance: phase,
  conformance: phase,
});
