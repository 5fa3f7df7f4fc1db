import * as v from 'valibot';
import { AicrError, invalid } from '../core/errors.ts';
import { productVersion } from '../core/product.ts';
import { timestampOf } from '../core/timestamp.ts';
import { decodeText } from '../documents/decode.ts';
import { MiB } from '../documents/limits.ts';
import type { Format } from '../documents/serialize.ts';
import { getEntry } from '../documents/value.ts';
import type { ClusterAccess } from './access.ts';
import { checkAnswer } from './answers.ts';
import type { Cluster } from './cluster.ts';
import { parseConfigMapLocation } from './config-map-location.ts';
import { hasStatus } from './errors.ts';
import { applyObject, getObject, mergeObject } from './objects.ts';
import { objectPath, type ObjectRef } from './paths.ts';

export interface ConfigMapDocument {
  content: string;
  format: Format;
  /** Such as `Snapshot`. It becomes the label `app.kubernetes.io/component`. */
  kind: string;
}

/** AICR's keys, which hold recipes and reports too. */
const documentKeys = { yaml: 'snapshot.yaml', json: 'snapshot.json', table: 'snapshot.txt' };

const textMap = v.optional(v.record(v.string(), v.string()), {});
const configMapSchema = v.object({
  metadata: v.object({ labels: textMap }),
  data: textMap,
  binaryData: textMap,
});
type ConfigMap = v.InferOutput<typeof configMapSchema>;

export async function readConfigMapDocument(
  location: string,
  access: ClusterAccess,
  signal?: AbortSignal,
): Promise<string> {
  const ref = refOf(location);
  const cluster = await access.connect();
  const stored = await getConfigMap(cluster, ref, signal);
  const at = { file: location };
  if (!stored) {
    throw new AicrError('not-found', `there is no such ConfigMap in context "${cluster.context}"`, {
      at,
      remedy: 'Check the namespace, the name and the cluster, and that whatever writes it has run.',
    });
  }
  const keys = Object.keys({ ...stored.data, ...stored.binaryData });
  // The CronJob that AICR documents stores its file under the bare key `snapshot`.
  const key = [currentKey(stored), ...Object.values(documentKeys), 'snapshot'].find(
    (candidate) => candidate !== undefined && keys.includes(candidate),
  );
  if (key === undefined) {
    throw invalid(
      `it holds no document, ${keys.length ? `only ${keys.slice(0, 10).join(', ')}` : 'nor any key'}`,
      {
        at,
        remedy: 'Store the document under the key snapshot.yaml or snapshot.json, even if it is a recipe.',
      },
    );
  }
  if (key === documentKeys.table)
    throw invalid('it holds a table, which cannot be read back', { at, remedy: 'Write it as YAML or JSON.' });
  // kubectl stores a file that is not UTF-8, such as one from PowerShell, as binary data.
  const text = stored.data[key];
  return decodeText(
    text === undefined ? Buffer.from(stored.binaryData[key] ?? '', 'base64') : Buffer.from(text),
    location,
  );
}

/** Creates the ConfigMap or replaces its document, in one request. Needs get, create and patch. */
export async function writeConfigMapDocument(
  location: string,
  { content, format, kind }: ConfigMapDocument,
  access: ClusterAccess,
  signal?: AbortSignal,
): Promise<void> {
  const ref = refOf(location);
  const key = documentKeys[format];
  const data = { [key]: content, format, timestamp: timestampOf() };
  checkSize(location, data);
  const cluster = await access.connect();
  const stored = await getConfigMap(cluster, ref, signal);
  const previousKey = stored && currentKey(stored);
  if (stored && !previousKey) checkNoClash(location, stored);
  const removed = previousKey && previousKey !== key ? { [previousKey]: null } : {};
  checkSize(location, { ...stored?.data, ...removed, ...data });

  const metadata = { namespace: ref.namespace, name: ref.name, labels: labelsFor(kind, stored) };
  const object = { apiVersion: 'v1', kind: 'ConfigMap', metadata, data: { ...removed, ...data } };
  try {
    // Applying would leave in place an old document that kubectl or another tool also wrote.
    await (Object.keys(removed).length ? mergeObject : applyObject)(cluster, ref, object, { signal });
  } catch (error) {
    if (!hasStatus(error, 404)) throw error;
    throw new AicrError('not-found', error.problem, {
      at: { file: location },
      remedy: `Create the namespace "${ref.namespace}", or name one that exists.`,
    });
  }
}

function refOf(location: string): Required<ObjectRef> {
  return { apiVersion: 'v1', resource: 'configmaps', ...parseConfigMapLocation(location) };
}

async function getConfigMap(
  cluster: Cluster,
  ref: ObjectRef,
  signal?: AbortSignal,
): Promise<ConfigMap | undefined> {
  const answer = await getObject(cluster, ref, { signal });
  return answer === undefined ? undefined : checkAnswer(configMapSchema, answer, objectPath(ref));
}

/** The key of the document, if the ConfigMap is in AICR's layout. */
function currentKey({ data }: ConfigMap): string | undefined {
  const key = getEntry(documentKeys, data.format ?? '');
  return key !== undefined && key in data ? key : undefined;
}

function checkNoClash(location: string, { metadata, data }: ConfigMap): void {
  const clash = ['format', 'timestamp'].find((key) => key in data);
  if (clash === undefined || metadata.labels['app.kubernetes.io/name'] === 'aicr') return;
  throw invalid(`this ConfigMap holds something else, and its key "${clash}" would be overwritten`, {
    at: { file: location },
    remedy: 'Choose another name.',
  });
}

/** Another application's ConfigMap keeps its labels, which its own tools select it by. */
function labelsFor(kind: string, stored: ConfigMap | undefined): Record<string, string> {
  const labels = stored?.metadata.labels ?? {};
  const ours = {
    'app.kubernetes.io/name': 'aicr',
    'app.kubernetes.io/component': kind,
    'app.kubernetes.io/version': productVersion,
  };
  const labelled = Object.keys(ours).some((label) => label in labels);
  return labelled && labels['app.kubernetes.io/name'] !== 'aicr' ? {} : ours;
}

function checkSize(location: string, data: Record<string, string | null>): void {
  const bytes = Object.values(data).reduce((sum, value) => sum + Buffer.byteLength(value ?? ''), 0);
  if (bytes <= MiB) return;
  throw invalid(`it would hold ${Math.ceil(bytes / 1024)} KiB, and Kubernetes limits a ConfigMap to 1 MiB`, {
    at: { file: location },
    remedy: 'Write to a file or to standard output instead, and keep that in Git, an artifact or a volume.',
  });
}
