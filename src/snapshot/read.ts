import * as v from 'valibot';
import { invalid } from '../core/errors.ts';
import { fields, optional, text as textField, valueMap } from '../documents/fields.ts';
import { apiVersion, checkHeader } from '../documents/header.ts';
import { parseDocument, type Document } from '../documents/parse.ts';
import { checkShape } from '../documents/shape.ts';
import { formatPath, isMap, valueAt, type Path, type ValueMap } from '../documents/value.ts';
import {
  measurementTypes,
  type Gap,
  type Measurement,
  type NodeGroup,
  type Readings,
  type Snapshot,
  type Subtype,
} from './snapshot.ts';

const name = v.pipe(textField, v.trim(), v.nonEmpty('a name'));

// Readings pass as plain maps: a schema for each of some 2,000 would cost more than the parse.
const maps = { context: optional(valueMap), data: optional(valueMap) };
const subtypeSchema = fields({ subtype: name, ...maps, items: optional(v.array(fields(maps))) });
const measurementSchema = fields({ type: name, subtypes: optional(v.array(subtypeSchema)) });
const gapSchema = fields({
  path: name,
  cause: v.picklist(['failed', 'unavailable', 'excluded']),
  reason: textField,
});
const readingFields = {
  measurements: optional(v.array(measurementSchema)),
  notCollected: optional(v.array(gapSchema)),
};
const nodes = v.pipe(v.array(name), v.nonEmpty('a list of at least one node'));
const groupSchema = fields({ name, gpu: v.boolean(), nodes, sourceNode: optional(name), ...readingFields });
export const snapshotSchema = fields({
  kind: optional(textField),
  apiVersion: optional(textField),
  metadata: optional(valueMap),
  ...readingFields,
  nodeGroups: optional(v.array(groupSchema)),
  nodePools: optional(v.array(fields({ name, nodes }))),
  host: optional(fields({ name: textField, ...readingFields })),
});

/** Reads a snapshot of any generation. Fields that we do not know are kept, so writing it loses nothing. */
export function parseSnapshot(text: string, file: string): Snapshot {
  return snapshotOf(parseDocument(text, file));
}

export function snapshotOf(document: Document): Snapshot {
  const stored = checkHeader(document, {
    noun: 'a snapshot',
    kinds: ['Snapshot'],
    marker: 'measurements',
    remedy: 'Give a file that "aicr snapshot" wrote.',
  });
  const checked = checkShape(document, snapshotSchema);
  const { measurements, notCollected: gaps } = readReadings(document, checked, []);
  if (!measurements.some(({ subtypes }) => subtypes.some(hasReadings))) {
    const failure = gaps?.find(({ cause }) => cause === 'failed');
    throw invalid(`the snapshot holds no readings${failure ? ` (${failure.path}: ${failure.reason})` : ''}`, {
      at: document.locate(['measurements']),
      remedy: 'Capture it again with "aicr snapshot".',
    });
  }
  const known = {
    kind: 'Snapshot',
    apiVersion: checked.apiVersion?.trim() || apiVersion,
    metadata: checked.metadata ?? {},
    measurements,
  } as const;
  // Spread twice: first for the order of the keys, last for their checked values.
  const snapshot: Snapshot = { ...known, ...storedAt(document, []), ...known };
  if ('notCollected' in stored) snapshot.notCollected = gaps;
  const { nodeGroups, nodePools, host } = checked;
  if ('nodeGroups' in stored) snapshot.nodeGroups = nodeGroups && readGroups(document, nodeGroups);
  if ('nodePools' in stored)
    snapshot.nodePools = nodePools?.map((pool, at) => ({
      ...storedAt(document, ['nodePools', at]),
      ...pool,
    }));
  if ('host' in stored)
    snapshot.host = host && { ...readReadings(document, host, ['host']), name: host.name };
  return snapshot;
}

function readGroups(document: Document, groups: v.InferOutput<typeof groupSchema>[]): NodeGroup[] {
  const names = groups.map((group) => group.name);
  refuseDuplicates(document, names, ['nodeGroups'], 'name');
  const owners = new Map<string, string>();
  return groups.map((group, at) => {
    for (const [place, node] of group.nodes.entries()) {
      const owner = owners.get(node);
      if (owner !== undefined) {
        throw invalid(`the node "${node}" is already in the group "${owner}"`, {
          at: document.locate(['nodeGroups', at, 'nodes', place]),
          remedy: 'List each node once.',
        });
      }
      owners.set(node, group.name);
    }
    const { name, gpu, nodes } = group;
    const readings = readReadings(document, group, ['nodeGroups', at]);
    return { ...readings, name, gpu, nodes, ...('sourceNode' in group && { sourceNode: group.sourceNode }) };
  });
}

/** The map at `path`, with its `measurements` and `notCollected` checked. */
function readReadings(
  document: Document,
  checked: { measurements?: v.InferOutput<typeof measurementSchema>[]; notCollected?: Gap[] },
  path: Path,
): { measurements: Measurement[]; notCollected?: Gap[] } {
  const measurements = (checked.measurements ?? []).map((measurement, at) =>
    readMeasurement(document, measurement, [...path, 'measurements', at]),
  );
  const types = measurements.map(({ type }) => type);
  refuseDuplicates(document, types, [...path, 'measurements'], 'type');
  const notCollected = checked.notCollected?.map((gap, at) => ({
    ...storedAt(document, [...path, 'notCollected', at]),
    ...gap,
  }));
  return { ...storedAt(document, path), measurements, ...('notCollected' in checked && { notCollected }) };
}

function readMeasurement(
  document: Document,
  { type, subtypes = [] }: v.InferOutput<typeof measurementSchema>,
  path: Path,
): Measurement {
  const meant = measurementTypes.find(
    (known) => known !== type && known.toLowerCase() === type.toLowerCase(),
  );
  if (meant) {
    throw invalid(`no constraint can address the type "${type}", as letter case matters`, {
      at: document.locate([...path, 'type']),
      remedy: `Did you mean "${meant}"?`,
    });
  }
  const names = subtypes.map(({ subtype }) => subtype);
  refuseDuplicates(document, names, [...path, 'subtypes'], 'subtype');
  return {
    ...storedAt(document, path),
    type,
    subtypes: subtypes.map((subtype, at) => readSubtype(document, subtype, [...path, 'subtypes', at])),
  };
}

function readSubtype(document: Document, checked: v.InferOutput<typeof subtypeSchema>, path: Path): Subtype {
  const { data = {}, ...rest } = readMaps(document, checked, path);
  const subtype: Subtype = { ...rest, subtype: checked.subtype, data };
  if ('items' in checked) {
    subtype.items = checked.items?.map((item, at) => readMaps(document, item, [...path, 'items', at]));
  }
  return { ...storedAt(document, path), ...subtype };
}

/** The subtype or item at `path`, with its `data` and `context` known to be flat. */
function readMaps(
  document: Document,
  checked: { data?: ValueMap; context?: ValueMap },
  path: Path,
): { data?: Readings; context?: Readings } {
  const flat: { data?: Readings; context?: Readings } = {};
  for (const field of ['data', 'context'] as const) {
    if (!(field in checked)) continue;
    const map = checked[field];
    if (map) assertFlat(document, map, [...path, field]);
    flat[field] = map;
  }
  return { ...storedAt(document, path), ...flat };
}

function assertFlat(document: Document, map: ValueMap, path: Path): asserts map is Readings {
  for (const key in map) {
    const value = map[key];
    if (typeof value !== 'object' || value === null) continue;
    const isList = Array.isArray(value);
    throw invalid(`the reading "${key}" in ${formatPath(path)} is ${isList ? 'a list' : 'a map'}`, {
      at: document.locate([...path, key]),
      remedy: isList
        ? 'Readings are flat: quote it to make it text.'
        : `Readings are flat: join the keys with dots, as in "${key}.${Object.keys(value)[0] ?? 'name'}".`,
    });
  }
}

/** A lookup takes the first of a name, so a second would be silently ignored. */
function refuseDuplicates(document: Document, names: string[], path: Path, field: string): void {
  const seen = new Set<string>();
  for (const [at, name] of names.entries()) {
    if (seen.has(name)) {
      const { line = 1 } = document.locate([...path, names.indexOf(name), field]);
      throw invalid(`duplicate ${field} "${name}"`, {
        at: document.locate([...path, at, field]),
        remedy: `Merge it into the one on line ${line}.`,
      });
    }
    seen.add(name);
  }
}

function hasReadings({ data, items = [] }: Subtype): boolean {
  const maps = [data, ...items.flatMap((item) => [item.data, item.context])];
  return maps.some((map = {}) => Object.values(map).some((value) => value !== null));
}

/** The map as the file has it, with the fields that the schema leaves out. */
function storedAt(document: Document, path: Path): object {
  const value = valueAt(document.value, path);
  return isMap(value) ? value : {};
}
