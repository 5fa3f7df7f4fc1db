import { invalid } from '../../core/errors.ts';
import { listSome } from '../../report/phrases.ts';
import { findSubtype, type Snapshot } from '../../snapshot/snapshot.ts';
import { labelValues } from '../node-labels.ts';
import type { Judgement } from './judge.ts';

/** Every GPU node has the label with this value; with no value, none has the label. */
export interface LabelRule {
  key: string;
  value?: string;
}

const namedNodes = 10;

/** Throws an error without a position if the text is malformed. */
export function parseLabelRule(text: string): LabelRule {
  const [, absent, present, value] = /^(?:!([\w./-]+)|([\w./-]+)=([\w.-]*))$/.exec(text.trim()) ?? [];
  const key = absent ?? present;
  if (key) return { key, value };
  throw invalid(`the label rule "${text}" is malformed`, { remedy: 'Write "key=value" or "!key".' });
}

export function judgeLabelRule({ key, value }: LabelRule, snapshot: Snapshot): Judgement {
  const markers = [
    ...labelValues(snapshot, 'cloud.google.com/gke-accelerator'),
    ...labelValues(snapshot, 'nvidia.com/gpu.product'),
    ...labelValues(snapshot, 'nvidia.com/gpu.present').filter((label) => label.value === 'true'),
  ];
  const labels = labelValues(snapshot, key).filter((label) => value === undefined || label.value === value);
  if ([...markers, ...labels].some(({ isCut }) => isCut)) {
    return { outcome: 'unknown', reason: 'the snapshot lists only some of the nodes' };
  }
  // Groups also know the GPU nodes that no operator has labelled.
  const groups = snapshot.nodeGroups?.filter(({ gpu }) => gpu) ?? [];
  const gpuNodes = [...new Set([...markers, ...groups].flatMap(({ nodes }) => nodes))].sort();
  if (gpuNodes.length === 0) return { outcome: 'unknown', reason: 'no node is labelled as a GPU node' };

  if (!findSubtype(snapshot.measurements, 'NodeTopology', 'label'))
    return { outcome: 'unknown', reason: 'the snapshot has no node labels' };

  const labelled = new Set(labels.flatMap(({ nodes }) => nodes));
  const offenders = gpuNodes.filter((node) => labelled.has(node) === (value === undefined));
  const label = value === undefined ? key : `${key}=${value}`;
  if (offenders.length === 0) {
    return {
      outcome: 'met',
      reason: `${value === undefined ? 'no' : 'every'} GPU node has the label ${label}`,
    };
  }
  const found = listSome(offenders, namedNodes);
  const state = value === undefined ? 'set on' : 'missing from';
  return { outcome: 'unmet', found, nodes: offenders, reason: `the label ${label} is ${state} ${found}` };
}
