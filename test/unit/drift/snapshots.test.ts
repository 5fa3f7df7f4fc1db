import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { silentLogger } from '../../../src/core/logger.ts';
import { toYaml } from '../../../src/documents/serialize.ts';
import { diffVerdict } from '../../../src/drift/change.ts';
import { diffSnapshots } from '../../../src/drift/snapshots.ts';
import { collectHostSnapshot } from '../../../src/snapshot/collect-host.ts';
import { refineGroup } from '../../../src/snapshot/node-groups.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { clusterNode as node, clusterSnapshot as cluster } from '../../support/drift.ts';
import { check } from '../../support/property.ts';
import { hasSamples, listSamples, readSample } from '../../support/samples.ts';

const diff = (a, b, filter = {}) => diffSnapshots(a, b, { baselineSource: 'a', targetSource: 'b' }, filter);
const brief = (a, b, filter = {}) =>
  diff(a, b, filter).changes.map(({ severity, kind, path, nodes = [] }) =>
    [severity, kind, path, ...nodes].join(' '),
  );
const machine = (type, subtype, data, more = {}) =>
  parseSnapshot(toYaml({ measurements: [{ type, subtypes: [{ subtype, data, ...more }] }] }), 'test.yaml');
const kernel = '6.14.0-1012-aws';
const two = cluster([node('a'), node('b')]);

describe('nodes', () => {
  it('makes one change of one upgraded node, and warns of the mixed pool', () => {
    const { changes, warnings } = diff(two, cluster([node('a'), node('b', { kernel })]));
    expect(changes).toEqual([
      {
        kind: 'modified',
        severity: 'serious',
        path: 'K8s.node.kernel-version',
        baseline: '6.8.0-1024-aws',
        target: kernel,
        nodes: ['b'],
        message: `The kernel changed from 6.8.0-1024-aws to ${kernel}.`,
      },
    ]);
    expect(warnings).toEqual([
      `The pool train is mixed: K8s.node.kernel-version is ${kernel} (b), 6.8.0-1024-aws (a).`,
    ]);
  });

  it.each([
    [{ driver: '590.1.2' }, 'GPU.smi.driver'],
    [{ gpus: 7 }, 'GPU.smi.gpu-count'],
    [{ os: 'Ubuntu 22.04.5 LTS' }, 'K8s.node.os-image'],
    [{ kubelet: 'v1.35.0' }, 'K8s.node.kubelet-version'],
  ])('finds %o in place and on a replacement', (change, path) => {
    expect(brief(two, cluster([node('a'), node('b', change)]))).toEqual([`serious modified ${path} b`]);
    expect(brief(two, cluster([node('a'), node('c', change)]))).toEqual([`serious modified ${path} c`]);
  });

  it('sees no drift in another timestamp and order of keys', () => {
    const backwards = (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
    const at = (timestamp, replacer) =>
      parseSnapshot(JSON.stringify({ ...two, metadata: { ...two.metadata, timestamp } }, replacer), 's');
    const [first, second] = [at('2026-01-01T00:00:00Z'), at('2026-02-02T00:00:00Z', backwards)];
    expect(second).not.toEqual(first);
    expect(brief(first, second)).toEqual([]);
  });

  it('takes Kubernetes and the policy seriously', () => {
    const [a, b] = [true, false].map((on) =>
      cluster([node('a')], { version: on ? 'v1.34.1' : 'v1.35.0', policy: { 'cdi.enabled': on } }),
    );
    expect(brief(a, b)).toEqual([
      'serious modified K8s.policy.cdi.enabled',
      'serious modified K8s.server.version',
    ]);
  });

  it.each([0, 1])('sees no drift when every node is replaced, with lists cut at %i', (maxNodes) => {
    const named = (...names) =>
      cluster(
        names.map((name) =>
          node(name, {
            labels: { 'example.com/asset': `tag-${name}`, 'topology.kubernetes.io/zone': names[0] },
          }),
        ),
        { maxNodes },
      );
    expect(brief(named('a', 'b', 'c'), named('x', 'y', 'z'))).toEqual([]);
  });

  it('calls scaling a minor change, and still checks the new node', () => {
    expect(brief(two, cluster([node('a'), node('b'), node('c')]))).toEqual([
      'info modified nodePools.train.size',
    ]);
    expect(
      brief(two, cluster([node('a'), node('b'), node('c', { kernel })]), { threshold: 'warning' }),
    ).toEqual(['serious modified K8s.node.kernel-version c']);
  });

  it('sees a good node replaced by a copy of the odd one', () => {
    const odd = node('odd', { gpus: 7 });
    expect(
      brief(cluster([node('a'), node('b'), odd]), cluster([node('a'), node('c', { gpus: 7 }), odd])),
    ).toEqual(['serious modified GPU.smi.gpu-count c']);
  });

  it('compares a pool with its successor', () => {
    const next = cluster(['x', 'y'].map((name) => node(name, { pool: 'train-2', kernel })));
    expect(brief(two, next, { threshold: 'warning' })).toEqual([
      'serious modified K8s.node.kernel-version x y',
    ]);
  });

  it('says when the last GPU nodes are gone', () => {
    const cpu = node('cpu', { pool: 'system', gpus: 0 });
    expect(brief(cluster([cpu, node('a')]), cluster([cpu]), { threshold: 'warning' })).toEqual([
      expect.stringMatching(/^serious removed nodeGroups\.h100\S+ a$/),
    ]);
  });

  it('names the node whose label or taint changed', () => {
    const labels = { team: 'red' };
    const taints = [
      { key: 'example.com/broken', effect: 'NoSchedule' },
      { key: 'ToBeDeletedByClusterAutoscaler', value: '17', effect: 'NoSchedule' },
    ];
    const { changes } = diff(
      cluster([node('a', { labels }), node('b', { labels })]),
      cluster([node('a', { labels, taints }), node('b', { labels: { team: 'blue' } })]),
    );
    expect(changes).toMatchObject([
      { path: 'NodeTopology.label.team', baseline: 'red', target: 'blue', nodes: ['b'] },
      { path: 'NodeTopology.taint.example.com/broken', kind: 'added', severity: 'warning', nodes: ['a'] },
    ]);
  });

  it('sees a replacement that lacks a label of the node it replaced', () => {
    const labels = { 'nvidia.com/gpu.deploy.driver': 'true' };
    expect(
      brief(
        cluster([node('a', { labels }), node('b', { labels })]),
        cluster([node('a', { labels }), node('c')]),
      ),
    ).toEqual(['info removed NodeTopology.label.nvidia.com/gpu.deploy.driver c']);
  });
});

describe('what was not collected', () => {
  const withAgent = (notCollected = []) =>
    cluster([node('a'), node('b')], {
      refine: (group) =>
        refineGroup(group, 'a', {
          notCollected,
          measurements: [
            {
              type: 'GPU',
              subtypes: [{ subtype: 'smi', data: { 'gpu.model': 'NVIDIA H100', 'gpu.ecc-mode': 'Enabled' } }],
            },
            { type: 'OS', subtypes: [{ subtype: 'kmod', data: { nvidia: true } }] },
          ],
        }),
    });

  it('is unknown between the agent and the API, whatever the threshold', () => {
    expect(brief(withAgent(), two, { threshold: 'serious' })).toEqual([
      'warning unknown GPU.smi a b',
      'warning unknown OS.kmod a b',
    ]);
    expect(diffVerdict(diff(two, withAgent()))).toBe('incomplete');
  });

  it('is never green after a failure, even the same on both sides', () => {
    const failed = withAgent([{ path: 'GPU.smi', cause: 'failed', reason: 'nvidia-smi hung' }]);
    expect(brief(withAgent(), failed)).toEqual(['serious unknown GPU.smi a b']);
    expect(diffVerdict(diff(failed, failed))).toBe('incomplete');
  });

  it('does not call a subtype removed that AICR left out', () => {
    expect(brief(machine('GPU', 'smi', { driver: '1' }), machine('OS', 'grub', { ro: '' }))).toEqual([
      'warning unknown GPU.smi',
      'warning unknown OS.grub',
    ]);
  });

  it('does not let one machine vouch for a cluster', () => {
    expect(brief(two, { ...two, nodeGroups: undefined })).toEqual(['warning unknown nodeGroups']);
  });
});

describe('values', () => {
  const unit = ['SystemD', 'kubelet.service'];
  it.each([
    ['GPU', 'smi', 'gpu-count', 8, '8', 7],
    ['OS', 'release', 'VERSION_ID', 22.1, '22.10', '22.04'],
    ['K8s', 'policy', 'driver.version', '1.10', '1.10', '1.1'],
    ['K8s', 'policy', 'cdi.enabled', true, 'true', false],
    ['OS', 'sysctl', '/proc/sys/kernel/threads-max', '16512444', '16512391', '100000'],
    [...unit, 'After', '[a.target b.target]', '[b.target a.target]', '[a.target]'],
    [...unit, 'TasksMax', '18446744073709552000', 18446744073709551615n, 4096],
    [...unit, 'TimerSlackNSec', 50000, '50000', 1],
    [
      ...unit,
      'ExecStart',
      '[[/k [/k --node-ip=10.0.0.1 -v 2] false 17 24 0 0 384 0 0]]',
      '[[/k [/k --node-ip=10.0.0.2 -v 2] false]]',
      '[[/k [/k --node-ip=10.0.0.2 -v 4] false]]',
    ],
  ])('%s.%s.%s', (type, subtype, key, value, same, other) => {
    const [a, b, c] = [value, same, other].map((reading) => machine(type, subtype, { [key]: reading }));
    expect(brief(a, b)).toEqual([]);
    expect(diff(a, c).changes).toMatchObject([{ kind: 'modified', path: `${type}.${subtype}.${key}` }]);
  });

  it('compares the items and context of later releases', () => {
    const [a, b] = [1, 2].map((rail) =>
      machine('NetworkTopology', 'pfs', {}, { context: { link: rail }, items: [{ data: { rail } }] }),
    );
    expect(diff(a, b).changes.map(({ path }) => path)).toEqual([
      'NetworkTopology.pfs.context.link',
      'NetworkTopology.pfs.items[0].data.rail',
    ]);
  });

  it("reports a changed secret in AICR's snapshots without showing it", () => {
    const [a, b] = ['hunter2', 'hunter3'].map((word) =>
      machine(...unit, { Environment: `[API_TOKEN=${word}]` }),
    );
    expect(diff(a, b).changes).toHaveLength(1);
    expect(JSON.stringify(diff(a, b))).not.toContain('hunter');
  });

  it("hides a secret in the policy's variables, but not the name of a Secret", () => {
    const [a, b] = [2, 3].map((n) =>
      machine('K8s', 'policy', {
        'driver.env': `[{"name":"API_TOKEN","value":"hunter${n}"}]`,
        'driver.licensingConfig.secretName': `licence-${n}`,
      }),
    );
    expect(diff(a, b).changes.map(({ target }) => target)).toEqual([
      '[{"name":"API_TOKEN","value":"[redacted]"}]',
      'licence-3',
    ]);
  });

  it.runIf(process.platform === 'linux')('finds no drift between two snapshots of this machine', async () => {
    const capture = () => collectHostSnapshot({ types: ['OS', 'SystemD'], log: silentLogger });
    const [a, b] = [await capture(), await capture()];
    expect(a.measurements).not.toEqual(b.measurements);
    expect(brief(a, b)).toEqual([]);
  });
});

describe('ignore patterns', () => {
  const changed = cluster([node('a'), node('b', { kernel, driver: '590.1.2' })]);
  it.each([
    ['GPU', 1],
    ['GPU.smi.driver', 1],
    ['*.kernel-*', 1],
    ['*', 0],
    ['GPU.smi.dri', 2],
  ])('%s leaves %i', (pattern, count) => {
    expect(diff(two, changed, { ignore: [pattern] }).changes).toHaveLength(count);
  });

  it('reports only a pattern that matches nothing in either file', () => {
    expect(diff(two, two, { ignore: ['K8s.server', 'K8s.sever'] }).warnings).toEqual([
      'The ignore pattern "K8s.sever" matches nothing in the baseline or the target.',
    ]);
  });
});

describe('properties', () => {
  const settings = fc.record({
    pool: fc.constantFrom('', 'one', 'two'),
    kernel: fc.constantFrom('6.8.0', '6.14.0'),
    gpus: fc.constantFrom(0, 7, 8),
    labels: fc.dictionary(fc.constantFrom('team', 'tier'), fc.constantFrom('', 'red', 'blue', 'a.b')),
  });
  const specs = fc.dictionary(fc.constantFrom(...'abcdefgh'), settings);
  const build = (spec, prefix = '') =>
    cluster(Object.entries(spec).map(([name, it]) => node(prefix + name, it)));

  it('a snapshot equals itself in any order, and its twin with other names', () => {
    check(
      fc.property(specs, (spec) => {
        const a = build(spec);
        const reversed = {
          ...a,
          measurements: a.measurements.toReversed(),
          nodeGroups: a.nodeGroups.toReversed(),
        };
        expect(brief(a, parseSnapshot(toYaml(reversed), 'b'))).toEqual([]);
        expect(brief(a, build(spec, 'new-'))).toEqual([]);
      }),
      60,
    );
  });

  it('swapping the sides swaps each change', () => {
    const facts = ({ changes }, first, second) =>
      changes
        .map((change) => JSON.stringify([change.path, change.severity, change[first], change[second]]))
        .sort();
    check(
      fc.property(specs, specs, (x, y) => {
        const [a, b] = [build(x), build(y)];
        expect(facts(diff(a, b), 'baseline', 'target')).toEqual(facts(diff(b, a), 'target', 'baseline'));
      }),
    );
  });

  it('a kernel that no node had is always serious', () => {
    check(
      fc.property(specs, specs, settings, (x, y, odd) => {
        const { changes } = diff(build(x), build({ ...y, a: { ...odd, gpus: 8, kernel } }));
        expect(changes.some(({ severity, nodes }) => severity === 'serious' && nodes?.includes('a'))).toBe(
          true,
        );
      }),
    );
  });
});

describe.skipIf(!hasSamples)("AICR's real snapshots", () => {
  const read = (name, edit = (text) => text) => parseSnapshot(edit(readSample('snapshots', name)), name);

  it.each(listSamples('snapshots', '.yaml'))('%s shows no drift after a reboot', (name) => {
    const rebooted = (text) =>
      text
        .replace(/\b17\d{14}\b/g, (time) => String(Number(time) + 9e9))
        .replace(
          /^(\s*(?:\S*(?:(?<!GuessMain)PID|boot_id|ns_last_pid|file-nr|dentry-state|source-node|provider-id)|CPUUsageNSec|InvocationID)): .*$/gm,
          '$1: "7"',
        );
    expect(read(name, rebooted)).not.toEqual(read(name));
    expect(brief(read(name), read(name, rebooted))).toEqual([]);
  });

  it('makes one change of a new kernel', () => {
    const upgraded = read('h100.yaml', (text) => text.replaceAll('6.8.0-1024-aws', kernel));
    expect(brief(read('h100.yaml'), upgraded)).toEqual([
      'serious modified K8s.node.kernel-version ip-10-0-158-18.ec2.internal',
    ]);
  });
});
