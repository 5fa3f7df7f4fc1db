import { gunzipSync } from 'node:zlib';
import * as v from 'valibot';
import type { KubeObject } from '../../../health/analyzer.ts';
import { fieldsOf } from '../../../health/analyzers/fields.ts';
import { isOfRelease, type Component } from '../../../health/components.ts';
import { controllerKinds } from '../../../health/targets.ts';
import { hasStatus, unlessMissing } from '../../../kube/errors.ts';
import { counted } from '../../../report/phrases.ts';
import type { CheckContext } from '../check.ts';
import { listObjects } from './reads.ts';

export interface Installed {
  /** Empty if none was found. Several if the workloads disagree. */
  versions: string[];
  /** What told them, or else why nothing did. */
  source: string;
  /** The release's CRDs are there, and its version cannot be seen with these rights. */
  isUnversioned?: true;
}

const maxRecordBytes = 128 * 2 ** 20;

export function hasOnlyCrds({ ref }: Component): boolean {
  return ref.name.endsWith('-crds');
}

/** Labels come first, as they need no right to Secrets. The records are tried only where the account may read them. */
export async function installedChart(context: CheckContext, component: Component): Promise<Installed> {
  const { ref, namespace } = component;
  const { cluster, signal } = context;
  const chart = (ref.chart || ref.name).replace(/.*\//, '');
  const lists = await Promise.all(
    controllerKinds.map(({ kind }) =>
      listObjects(context.recent, { apiVersion: 'apps/v1', kind, namespace }, { signal }),
    ),
  );
  // Operators copy the chart's labels to what they create, and may not have caught up.
  const workloads = lists.flat().filter((object) => isOfRelease(object, ref.name) && !object.owners.length);
  const labelled = new Set(workloads.flatMap((object) => labelledVersion(object, chart) ?? []));
  if (labelled.size) return { versions: [...labelled], source: "its workloads' labels" };

  const crds = hasOnlyCrds(component) ? await crdsOf(context, ref.name) : [];
  const onCrds = new Set(crds.flatMap((object) => labelledVersion(object, chart) ?? []));
  if (onCrds.size) return { versions: [...onCrds], source: "its CRDs' labels" };

  const labelSelector = `owner=helm,status=deployed,name=${ref.name}`;
  const records = await unlessDenied(
    listObjects(cluster, { apiVersion: 'v1', kind: 'Secret', namespace }, { labelSelector, signal }),
  );
  if (records?.length) {
    const recorded = records.map(recordedChart);
    const versions = recorded.flatMap((metadata) => (metadata?.name === chart ? metadata.version : []));
    return versions.length === records.length
      ? { versions, source: "Helm's release record" }
      : { versions: [], source: `has a release record that is unreadable, or not of the chart ${chart}` };
  }

  const type = { apiVersion: 'argoproj.io/v1alpha1', kind: 'Application' };
  const applications = await unlessDenied(unlessMissing(listObjects(context.recent, type, { signal })));
  const synced = (applications ?? []).flatMap((application) =>
    syncedVersions(application, { chart, namespace, release: ref.name }),
  );
  if (synced.length) return { versions: synced, source: "Argo CD's last sync" };

  if (!records && crds.length) {
    const source = `has ${counted(crds.length, 'CRD')} installed, but only Helm's release record has its version, and that may not be read`;
    return { versions: [], source, isUnversioned: true };
  }
  if (!records) {
    const why = workloads.length ? 'its workloads have no chart label' : `it has no workload in ${namespace}`;
    return {
      versions: [],
      source: `has an unknown version: ${why}, and Helm's release record may not be read`,
    };
  }
  const source = workloads.length
    ? 'has an unknown version: it has no chart label and no deployed release'
    : `is not installed in ${namespace}`;
  return { versions: [], source };
}

async function crdsOf({ recent, signal }: CheckContext, release: string): Promise<KubeObject[]> {
  const type = { apiVersion: 'apiextensions.k8s.io/v1', kind: 'CustomResourceDefinition' };
  const all = (await unlessDenied(listObjects(recent, type, { signal }))) ?? [];
  return all.filter((object) => isOfRelease(object, release));
}

function unlessDenied<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    if (!hasStatus(error, 403)) throw error;
    return undefined;
  });
}

/** A subchart's workloads bear its own name. Labels have `_` for `+`, and are cut at 63 characters. */
function labelledVersion({ labels }: KubeObject, chart: string): string | undefined {
  const version = [labels['helm.sh/chart'], labels.chart]
    .map((label = '') =>
      label.startsWith(`${chart}-`) && label.length < 63 ? label.slice(chart.length + 1) : '',
    )
    .find((rest) => /^v?\d+\.\d+/.test(rest));
  // Flux adds the digest of an OCI chart as build metadata, which a comparison ignores.
  return version?.replace('_', '+');
}

/** The record holds the release's values, so nothing else of it leaves here: not even in a parser's error. */
function recordedChart({ raw }: KubeObject): { name: string; version: string } | undefined {
  const word = v.pipe(v.string(), v.regex(/^[\w.+-]{1,128}$/));
  try {
    // Helm encodes it once, and the API once more.
    const encoded = Buffer.from(fieldsOf(raw).text('data.release') ?? '', 'base64').toString();
    const json = gunzipSync(Buffer.from(encoded, 'base64'), { maxOutputLength: maxRecordBytes }).toString();
    const schema = v.object({ chart: v.object({ metadata: v.object({ name: word, version: word }) }) });
    return v.parse(schema, JSON.parse(json)).chart.metadata;
  } catch {
    return undefined;
  }
}

/** The history holds only syncs that succeeded, where the spec holds a wish. */
function syncedVersions(
  { name, raw }: KubeObject,
  { chart, namespace, release }: { chart: string; namespace: string; release: string },
): string[] {
  const application = fieldsOf(raw);
  const isHere =
    application.text('spec.destination.server') === 'https://kubernetes.default.svc' ||
    application.text('spec.destination.name') === 'in-cluster';
  if (name !== release || !isHere || application.text('spec.destination.namespace') !== namespace) return [];
  const last = application.list('status.history').at(-1);
  if (!last) return [];
  const charts = [last.text('source.chart'), ...last.list('sources').map((source) => source.text('chart'))];
  const revisions = [last.text('revision'), ...last.texts('revisions')];
  return charts.flatMap((its, at) => (its?.replace(/.*\//, '') === chart ? (revisions[at] ?? []) : []));
}
