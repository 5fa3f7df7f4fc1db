import { invalid, messageOf } from '../../core/errors.ts';
import { decodeText } from '../../documents/decode.ts';
import { fields, optional } from '../../documents/fields.ts';
import { parseDocument, type Document } from '../../documents/parse.ts';
import { isMap } from '../../documents/value.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { checkFields, refuseUnsupported } from '../../recipe/checks.ts';
import { criteriaOfSpec, readCriteriaDocument, specSchema } from '../../recipe/read-criteria.ts';
import { criteriaFields, trimmed } from '../../recipe/schemas.ts';
import { unsupportedNames, type Question } from './question.ts';

/** Criteria take about 200 bytes. The limit keeps parsing, which blocks other clients, short. */
export const maxCriteriaBytes = 16 * 1024;

/** Even a short text can merge one large map thousands of times. */
const maxAliases = 16;

/** Time goes by the number of entries, and each takes a line or a comma. */
const maxEntries = 500;

const file = 'body';

export const selectorSchema = fields({ selector: optional(trimmed) });

export const bareCriteriaSchema = fields({ criteria: specSchema, profile: optional(trimmed) });

export interface BodyRules {
  format: 'json' | 'yaml';
  takesSelector: boolean;
}

/** Reads a `RecipeCriteria` document or `{criteria}`, with `selector` beside either. */
export function questionOfBody(bytes: Buffer, rules: BodyRules, catalog: Catalog): Question {
  const whole = parseBody(decodeText(bytes, file), rules.format);
  if (!isMap(whole.value)) {
    throw invalid(whole.value === null ? 'the body is empty' : 'the body is not a map', {
      remedy: 'Send a RecipeCriteria document, or {"criteria": {...}}.',
    });
  }
  refuseUnsupported(whole, unsupportedNames);
  const beside = rules.takesSelector ? [...unsupportedNames, 'selector'] : unsupportedNames;
  const value = Object.fromEntries(Object.entries(whole.value).filter(([key]) => !beside.includes(key)));
  const document = { ...whole, value };
  const hasEnvelope = 'spec' in value || ('kind' in value && !('criteria' in value));
  return {
    criteria: hasEnvelope ? readCriteriaDocument(document, catalog) : readBareCriteria(document, catalog),
    selector: checkFields({ ...whole, value: { selector: whole.value.selector ?? null } }, selectorSchema, {})
      .value.selector,
  };
}

function readBareCriteria(document: Document, catalog: Catalog): Question['criteria'] {
  const { criteria } = checkFields(document, bareCriteriaSchema, {
    '': ['criteria'],
    criteria: Object.keys(criteriaFields),
  }).value;
  return criteriaOfSpec(criteria, (field) => document.locate(['criteria', field]), catalog);
}

function parseBody(text: string, format: BodyRules['format']): Document {
  if (text.split(/[,\n]/).length > maxEntries) {
    throw invalid(`the body has more than ${maxEntries} lines and commas`, {
      remedy: 'Send only the criteria.',
    });
  }
  if (format === 'json' && text.trim()) {
    // Only a check: our own parser also gives lines, and refuses a repeated key.
    try {
      JSON.parse(text);
    } catch (error) {
      throw invalid(`the body is not JSON (${messageOf(error)})`, {
        remedy: 'Mend it, or send YAML with "Content-Type: application/x-yaml".',
      });
    }
  } else if ((text.match(/\*+/g) ?? []).length > maxAliases) {
    throw invalid(`the body has more than ${maxAliases} YAML aliases`, { remedy: 'Write the values out.' });
  }
  return parseDocument(text, file);
}
