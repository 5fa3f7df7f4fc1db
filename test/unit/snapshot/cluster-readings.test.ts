import { describe, expect, it } from 'vitest';
import { labelValues } from '../../../src/recipe/node-labels.ts';
import { imageReadings } from '../../../src/snapshot/cluster/images.ts';
import { policyReadings } from '../../../src/snapshot/cluster/policy.ts';
import { excludedParts, selectTypes } from '../../../src/snapshot/select-types.ts';
import { node, readingOf, snapshotOf } from './support.ts';

describe('topology', () => {
  const topologyOf = (nodes, cap = 0) =>
    Object.fromEntries(readingOf(nodes, cap).topology.map(({ subtype, data }) => [subtype, data]));
  const tainted = (name, effect, value) => node(name, { taints: [{ key: 'k', effect, value }] });

  it("uses AICR's encoding", () => {
    const nodes = ['a', 'b', 'c'].map((name) =>
      node(name, {
        labels: { os: 'linux', zone: name === 'a' ? 'x' : 'y' },
        taints: [{ key: 'k', effect: 'NoSchedule' }],
      }),
    );
    expect(topologyOf(nodes, 2)).toEqual({
      summary: { 'node-count': 3, 'label-count': 3, 'taint-count': 1 },
      taint: { k: 'NoSchedule||a,b (+1 more)' },
      label: { os: 'linux|a,b (+1 more)', 'zone.x': 'x|a', 'zone.y': 'y|b,c' },
    });
  });

  it('keeps taints that differ only in value', () => {
    const nodes = [
      tainted('a', 'NoSchedule', '1'),
      tainted('b', 'NoSchedule', '2'),
      tainted('c', 'NoExecute', '1'),
    ];
    expect(topologyOf(nodes).taint).toEqual({
      'k.NoExecute': '1|c',
      'k=1:NoSchedule': '1|a',
      'k=2:NoSchedule': '2|b',
    });
  });

  it("keeps a label whose value spells another label's name", () => {
    const snapshot = snapshotOf(
      node('a', { labels: { gpu: 'present', 'gpu.present': 'true', constructor: 'x' } }),
      node('b', { labels: { gpu: 'absent' } }),
    );
    const valuesOf = (key) => labelValues(snapshot, key).map(({ value, nodes }) => `${value} ${nodes}`);
    expect(['gpu', 'gpu.present', 'constructor'].map(valuesOf)).toEqual([
      ['absent b', 'present a'],
      ['true a'],
      ['x a'],
    ]);
  });
});

it('shows every version of an image, in any order of pods', () => {
  const images = [
    'r.example:5000/a/op:v2',
    'op:v1@sha256:aa',
    'op:v2',
    'r.example:5000/plain',
    'pinned@sha256:bb',
  ];
  for (const order of [images, images.toReversed()]) {
    expect(Object.entries(imageReadings(order))).toEqual([
      ['op', 'v1,v2'],
      ['pinned', 'sha256:bb'],
      ['plain', 'latest'],
    ]);
  }
});

describe('policy', () => {
  it('is flattened to text', () => {
    const spec = { driver: { enabled: true, n: 3, env: [], none: null, empty: {} }, list: [{ b: 1, a: 2 }] };
    expect(policyReadings(spec)).toEqual({
      'driver.enabled': 'true',
      'driver.n': '3',
      list: '[{"a":2,"b":1}]',
    });
  });

  it('holds no secret, but still names Secrets and taints', () => {
    const env = [
      { name: 'NGC_API_KEY', value: 'hunter2' },
      { name: 'HTTPS_PROXY', value: 'http://me:hunter2@proxy.example' },
      { name: 'MODE', value: 'fast' },
    ];
    const args = ['--token', 'hunter2', '--password=hunter2', '--verbose'];
    const kept = { imagePullSecrets: ['ngc'], tolerations: [{ key: 'nvidia.com/gpu' }] };
    const text = JSON.stringify(policyReadings({ driver: { env, args, token: 'hunter2', ...kept } }));
    expect(text).not.toContain('hunter2');
    for (const word of ['fast', 'proxy.example', '--verbose', 'ngc', 'nvidia.com/gpu'])
      expect(text).toContain(word);
  });
});

it('lets --exclude, and not --filter, name a part of K8s', () => {
  expect(excludedParts(['os', ' k8s.IMAGE'])).toEqual(['K8s.image']);
  expect(selectTypes(['k8s'], ['k8s.image'])).toEqual(['K8s']);
  expect(() => selectTypes([], ['k8s.images'])).toThrow('K8s.image');
  expect(() => selectTypes(['k8s.image'], [])).toThrow('unknown measurement type');
});
