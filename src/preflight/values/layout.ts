import type * as v from 'valibot';
import { formatPosition, invalid } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { nearest } from '../../core/nearest.ts';
import { fields, optional } from '../../documents/fields.ts';
import type { Document } from '../../documents/parse.ts';
import { inspectShape } from '../../documents/shape.ts';
import { formatPath, isMap, type Path, type ValueMap } from '../../documents/value.ts';
import type { Given } from './given.ts';
import { chartEntries, chartSchema, globalSchema } from './schema.ts';

/** Finds the chart's values, which are the whole document or lie under `preflight`, and checks their shape. */
export function givenIn(document: Document, log: Logger): Given {
  const top = document.value ?? {};
  if (!isMap(top) || 'apiVersion' in top)
    throw invalid('it holds no Helm values', {
      at: document.locate([]),
      remedy: "Give the chart's values file.",
    });
  for (const key of Object.keys(top)) {
    const meant = nearest(key, ['preflight', 'global']) ?? key;
    if (meant !== key)
      throw invalid(`unknown field "${key}"`, {
        at: document.locate([key]),
        remedy: `Did you mean "${meant}"?`,
      });
  }
  const warnAt = (path: Path, problem: string): void => {
    log.warn(`${formatPosition(document.locate(path))}: "${formatPath(path)}" ${problem}`);
  };
  const read = <S extends v.GenericSchema>(value: ValueMap, schema: S): v.InferOutput<S> => {
    const { value: checked, errors, unknownFields } = inspectShape({ ...document, value }, schema);
    if (errors[0]) throw errors[0];
    for (const { path } of unknownFields)
      if (path[0] !== 'global') warnAt(path, 'is not a setting of preflight, and has no effect');
    return checked;
  };

  const { global: shared = null, preflight = null, ...rest } = top;
  const { global = {} } = read({ global: shared }, fields({ global: optional(globalSchema) }));
  if (global.preflight?.enabled === false)
    warnAt(['global', 'preflight', 'enabled'], 'is false, which has no effect: a running webhook injects');

  const base = 'preflight' in top || isUmbrella(top) ? ['preflight'] : [];
  const chart = base.length
    ? (read({ preflight }, fields({ preflight: optional(chartSchema) })).preflight ?? {})
    : read(rest, chartSchema);
  // The parent chart has a networkPolicy of its own.
  for (const key of base.length ? Object.keys(rest) : [])
    if (Object.hasOwn(chartEntries, key) && key !== 'networkPolicy')
      warnAt([key], 'has no effect outside "preflight"');
  return {
    chart,
    global,
    locate: (path) => document.locate([...base, ...path]),
    warn: (path, problem) => {
      warnAt([...base, ...path], problem);
    },
    refuse: (path, problem, remedy) => {
      const whole = [...base, ...path];
      throw invalid(`"${formatPath(whole)}" ${problem}`, { at: document.locate(whole), remedy });
    },
  };
}

/** The parent chart's values may leave `preflight` out, and still hold those of other subcharts. */
function isUmbrella(top: ValueMap): boolean {
  const isOurs = (key: string): boolean =>
    key !== 'networkPolicy' && nearest(key, Object.keys(chartEntries)) !== undefined;
  return 'global' in top && !Object.keys(top).some(isOurs) && Object.keys(top).length > 2;
}
