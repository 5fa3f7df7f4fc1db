import { invalid } from '../core/errors.ts';
import { isMap, valueAt, type Value, type ValueMap } from '../documents/value.ts';
import type { RegistryEntry } from '../recipe/registry.ts';
import { parseSelector, parseTaint, parseTolerations } from './labels.ts';
import type { BundleOptions, Warn } from './options.ts';
import type { Setting } from './settings.ts';
import { joinPath, splitPath, withValueAt } from './value-paths.ts';

/** Where each flag goes in a component's values. A later flag replaces an earlier one at the same path. */
const destinations = {
  '--system-node-selector': (entry) => entry.nodeScheduling?.system?.nodeSelectorPaths,
  '--system-node-toleration': (entry) => entry.nodeScheduling?.system?.tolerationPaths,
  '--accelerated-node-selector': (entry) => entry.nodeScheduling?.accelerated?.nodeSelectorPaths,
  '--accelerated-node-toleration': (entry) => entry.nodeScheduling?.accelerated?.tolerationPaths,
  '--workload-selector': (entry) => entry.podScheduling?.workload?.workloadSelectorPaths,
  '--workload-gate': (entry) => entry.nodeScheduling?.accelerated?.taintStrPaths,
  '--nodes': (entry) => entry.nodeScheduling?.nodeCountPaths,
} satisfies Record<string, (entry: RegistryEntry) => string[] | undefined>;

export type SchedulingFlag = keyof typeof destinations;

/** Every flag, with its value if it was given. */
export type Scheduling = ReadonlyMap<SchedulingFlag, Value | undefined>;

export function parseScheduling(options: BundleOptions): Scheduling {
  const parse = <T>(
    flag: SchedulingFlag,
    parser: (flag: string, given?: T) => Value | undefined,
    given?: T,
  ): [SchedulingFlag, Value | undefined] => [flag, parser(flag, given)];
  return new Map([
    parse('--system-node-selector', parseSelector, options.systemNodeSelector),
    parse('--system-node-toleration', parseTolerations, options.systemNodeToleration),
    parse('--accelerated-node-selector', parseSelector, options.acceleratedNodeSelector),
    parse('--accelerated-node-toleration', parseTolerations, options.acceleratedNodeToleration),
    parse('--workload-selector', parseSelector, options.workloadSelector),
    parse('--workload-gate', parseTaint, options.workloadGate),
    parse('--nodes', parseCount, options.nodes),
  ]);
}

function parseCount(flag: string, count = 0): number | undefined {
  if (Number.isSafeInteger(count) && count >= 0) return count || undefined;
  throw invalid(`${flag} cannot be ${count}`, { remedy: 'Give a whole number of nodes, 0 or more.' });
}

export function schedulingPaths(entry: RegistryEntry | undefined): string[] {
  return entry ? Object.values(destinations).flatMap((pathsOf) => pathsOf(entry) ?? []) : [];
}

export function applyScheduling(
  values: ValueMap,
  entry: RegistryEntry,
  scheduling: Scheduling,
  settings: Setting[],
  warn: Warn,
): ValueMap {
  const placed = new Map<string, Value>();
  for (const [flag, given] of scheduling) {
    for (const path of destinations[flag](entry) ?? []) {
      const value = given ?? (flag.endsWith('-toleration') ? defaultTolerations(values, path) : undefined);
      if (value === undefined) continue;
      // A pod that runs on both kinds of node needs the tolerations of both.
      const earlier = placed.get(path);
      placed.set(path, Array.isArray(earlier) && Array.isArray(value) ? union(earlier, value) : value);
      for (const setting of settings) {
        if (reaches(setting, path)) warn(`${flag} replaces ${setting.label}.`);
      }
    }
  }
  const note = entry.nodeScheduling?.accelerated?.selectorNote;
  if (note && scheduling.get('--accelerated-node-selector')) warn(`${entry.name}: ${note.trim()}`);
  return [...placed].reduce(
    (current, [path, value]) => withValueAt(current, splitPath(path), value, `cannot schedule ${entry.name}`),
    values,
  );
}

/** Whether a setting gives a value at or under `path`, perhaps inside a map of its own. */
function reaches({ path: own, value }: Setting, path: string): boolean {
  if (`${joinPath(own)}.`.startsWith(`${path}.`)) return true;
  if (!isMap(value) || !path.startsWith(`${joinPath(own)}.`)) return false;
  return valueAt(value, splitPath(path).slice(own.length)) !== undefined;
}

/** Tolerate everything, unless the values or `--set` have a say: tolerations, or a null above them. */
function defaultTolerations(values: ValueMap, text: string): Value | undefined {
  const path = splitPath(text);
  const isRemoved = path.some((_, depth) => valueAt(values, path.slice(0, depth)) === null);
  return isRemoved || valueAt(values, path) !== undefined ? undefined : [{ operator: 'Exists' }];
}

function union(first: Value[], second: Value[]): Value[] {
  return [...new Map([...first, ...second].map((item) => [JSON.stringify(item), item])).values()];
}

export function reportUnusedFlags(entries: RegistryEntry[], scheduling: Scheduling, warn: Warn): void {
  for (const [flag, given] of scheduling) {
    // A node count describes the cluster; it asks for nothing.
    if (given === undefined || flag === '--nodes') continue;
    if (!entries.some((entry) => destinations[flag](entry)?.length)) {
      warn(`${flag} has no effect: no component of this bundle takes it.`);
    }
  }
}
