import * as v from 'valibot';
import { invalid } from '../core/errors.ts';
import { parseJson } from '../core/json.ts';
import { parseDocument } from '../documents/parse.ts';
import type { TextSource } from '../documents/read.ts';
import { checkShape } from '../documents/shape.ts';
import { isMap } from '../documents/value.ts';
import { readFailures } from './ctrf-failures.ts';
import { findingEvents } from './findings.ts';
import { processingStrategies, recommendedActions, type HealthEvent } from './health-event.ts';

/** The events of a CTRF report, or of JSON lines with a health event on each. */
export function parseEvents({ file, text }: TextSource): HealthEvent[] {
  const whole = parseJson(text);
  if (isMap(whole) && 'results' in whole) return findingEvents(readFailures(parseDocument(text, file)));
  const { strict, lenient } = eventSchemas();
  return text.split('\n').flatMap((line, index) => {
    if (line.trim() === '') return [];
    const at = { file, line: index + 1 };
    const value = parseJson(line);
    if (!isMap(value)) {
      throw invalid('this line is not a JSON object', {
        at,
        remedy: 'Give a CTRF report, or one health event on each line.',
      });
    }
    const result = v.safeParse(strict, value);
    // The slower check names the faulty field, and tells a misspelt one from one that is only unknown.
    return result.success
      ? result.output
      : checkShape({ ...parseDocument(line, file), locate: () => at }, lenient);
  });
}

/** As in protobuf's JSON, a field with its zero value may be left out. */
function eventSchemas(): Record<'strict' | 'lenient', v.GenericSchema<unknown, HealthEvent>> {
  const text = v.optional(v.string(), '');
  const flag = v.optional(v.boolean(), false);
  const overrides = v.optional(v.object({ force: flag, skip: flag }));
  const fields = {
    version: v.optional(v.picklist([1, 'v1'])),
    id: v.optional(v.string()),
    agent: text,
    componentClass: text,
    checkName: v.pipe(v.string(), v.nonEmpty('the name of a check')),
    nodeName: text,
    message: text,
    isFatal: flag,
    isHealthy: flag,
    recommendedAction: v.optional(nameOrNumber(recommendedActions), 'NONE'),
    customRecommendedAction: v.optional(v.string()),
    errorCode: v.optional(v.array(v.string()), []),
    entitiesImpacted: v.optional(v.array(v.object({ entityType: text, entityValue: text })), []),
    generatedTimestamp: v.pipe(
      v.string(),
      v.check(isTime, 'a time such as 2026-01-31T10:30:00Z'),
      v.transform(inUtc),
    ),
    metadata: v.optional(v.record(v.string(), v.string())),
    processingStrategy: v.optional(nameOrNumber(processingStrategies)),
    quarantineOverrides: overrides,
    drainOverrides: overrides,
  };
  return { strict: v.strictObject(fields), lenient: v.object(fields) };
}

function nameOrNumber<Name extends string>(numbers: Record<Name, number>): v.GenericSchema<unknown, Name> {
  const names = Object.keys(numbers).filter((name): name is Name => name in numbers);
  return v.pipe(
    v.unknown(),
    v.transform((given) => names.find((name) => numbers[name] === given) ?? given),
    v.picklist(names),
  );
}

function isTime(text: string): boolean {
  const day = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/.exec(text)?.[1];
  // Date takes the 30th of February for a day in March.
  return day !== undefined && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day);
}

/** Keeps every digit of the fraction, which may be all that tells two events apart. */
function inUtc(time: string): string {
  return `${new Date(time).toISOString().slice(0, -5)}${/\.\d+/.exec(time)?.[0] ?? ''}Z`;
}
