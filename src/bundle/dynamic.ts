import { invalid } from '../core/errors.ts';
import { isMap, valueAt, type ValueMap } from '../documents/value.ts';
import type { Warn } from './options.ts';
import { isSwitch, parseReference, type FindComponent, type Reference } from './references.ts';
import type { Target } from './target.ts';
import { nearestPath, withValueAt } from './value-paths.ts';

export function parseDynamic(flags: readonly string[], find: FindComponent): Reference[] {
  return flags.map((flag) => {
    const [, prefix, path] = /^\s*([^:=]+):([^=]+)$/.exec(flag) ?? [];
    if (!prefix || !path) {
      throw invalid(`--dynamic "${flag.replace(/=.*/s, '=…')}" is not component:path`, {
        remedy: 'Write it like gpuoperator:driver.version, and give its default with --set.',
      });
    }
    const reference = parseReference('--dynamic', prefix, path, find);
    if (!isSwitch(reference)) return reference;
    throw invalid(`${reference.label} cannot leave it open whether a component is installed`, {
      remedy: 'Make one bundle with the component and one without.',
    });
  });
}

/** Takes the dynamic values out. `render` renders the component's manifests with the values it is given. */
export function splitDynamic(
  all: ValueMap,
  references: Reference[],
  { name, source }: Target,
  render: (values: ValueMap) => unknown,
  warn: Warn,
): { values: ValueMap; dynamicValues: ValueMap } {
  let values = all;
  let dynamicValues: ValueMap = {};
  for (const { path, label } of references) {
    if (source?.type !== 'Helm') {
      throw invalid(`${label} needs a Helm chart, and ${name} has none to take a value at install time`, {
        remedy: 'Give the value now, with --set.',
      });
    }
    const value = valueAt(all, path);
    if (isRead(all, { component: name, path, label }, render)) {
      warn(`${label} reaches only the chart. A manifest of ${name} also reads it, and keeps today's value.`);
    }
    if (value === undefined) {
      const meant = nearestPath(all, path);
      const advice = meant ? `Did you mean "${meant}"?` : 'Fill it in before installing, or --set a default.';
      warn(`${label} has no value in the recipe, so it starts as empty text. ${advice}`);
    }
    dynamicValues = withValueAt(dynamicValues, path, value === undefined ? '' : value, label);
    values = without(values, path);
  }
  return { values, dynamicValues };
}

/** Watches the key, since comparing two renderings would miss a test such as `eq .mode "other"`. */
function isRead(all: ValueMap, { path, label }: Reference, render: (values: ValueMap) => unknown): boolean {
  const value = valueAt(all, path) ?? null;
  const watched = withValueAt(all, path, value, label);
  let reads = 0;
  Object.defineProperty(valueAt(watched, path.slice(0, -1)), path.at(-1) ?? '', {
    get: () => {
      reads++;
      return value;
    },
  });
  try {
    render(watched);
  } catch {
    // The real values rendered, so a manifest tripped over the key that was added to watch it.
    return true;
  }
  return reads > 0;
}

function without(values: ValueMap, [first, ...rest]: string[]): ValueMap {
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => {
      if (key !== first) return [[key, value]];
      return rest.length ? [[key, isMap(value) ? without(value, rest) : value]] : [];
    }),
  );
}
