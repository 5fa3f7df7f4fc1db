import * as v from 'valibot';
import { invalid, type Position } from '../core/errors.ts';
import { fields, optional, text } from '../documents/fields.ts';
import { checkHeader } from '../documents/header.ts';
import { parseDocument, type Document } from '../documents/parse.ts';
import type { Catalog } from './catalog/catalog.ts';
import { checkFields, located } from './checks.ts';
import { parseCriteria } from './criteria.ts';
import { criterionNames, type Criteria } from './recipe.ts';
import { criteriaFields, trimmed } from './schemas.ts';

export const specSchema = fields({ ...criteriaFields, gpu: optional(trimmed) });

export const criteriaSchema = fields({
  kind: optional(text),
  apiVersion: optional(text),
  metadata: v.optional(v.unknown()),
  spec: specSchema,
});

export function parseCriteriaFile(source: string, file: string, catalog: Catalog): Partial<Criteria> {
  return readCriteriaDocument(parseDocument(source, file), catalog);
}

export function readCriteriaDocument(document: Document, catalog: Catalog): Partial<Criteria> {
  checkHeader(document, {
    noun: 'a criteria file',
    kinds: ['RecipeCriteria'],
    marker: 'spec',
    remedy: 'Write "kind: RecipeCriteria", and the criteria under "spec".',
  });
  const { spec } = checkFields(document, criteriaSchema, {
    '': ['kind', 'apiVersion', 'metadata', 'spec'],
    spec: Object.keys(criteriaFields),
  }).value;
  return criteriaOfSpec(spec, (field) => document.locate(['spec', field]), catalog);
}

export function criteriaOfSpec(
  spec: v.InferOutput<typeof specSchema>,
  locate: (field: string) => Position,
  catalog: Catalog,
): Partial<Criteria> {
  if (spec.gpu && spec.accelerator) {
    throw invalid('"gpu" is another name for "accelerator"', {
      at: locate('gpu'),
      remedy: 'Keep one of the two.',
    });
  }
  let criteria = parseCriteria({ nodes: spec.nodes }, catalog);
  for (const name of criterionNames) {
    const field = name === 'accelerator' && spec.gpu ? 'gpu' : name;
    const parsed = located(
      () => locate(field),
      () => parseCriteria({ [name]: spec[field] }, catalog),
    );
    criteria = { ...criteria, ...parsed };
  }
  return criteria;
}
