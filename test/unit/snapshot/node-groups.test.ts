import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { silentLogger } from '../../../src/core/logger.ts';
import { toYaml } from '../../../src/documents/serialize.ts';
import { parseOsRelease } from '../../../src/host/os.ts';
import { judgeConstraint } from '../../../src/recipe/constraints/judge.ts';
import { detectCriteria } from '../../../src/recipe/detect.ts';
import { placeHost } from '../../../src/snapshot/host-in-cluster.ts';
import { hasLocalGpu } from '../../../src/snapshot/local-gpu.ts';
import { mixedPools } from '../../../src/snapshot/mixed-pools.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { findSubtype } from '../../../src/snapshot/snapshot.ts';
import { scratch } from '../../support/files.ts';
import { check } from '../../support/property.ts';
import { hasSamples, listSamples, readSample } from '../../support/samples.ts';
import { gfd, h100, node, readingOf, snapshotOf } from './support.ts';

const dataOf = ({ measurements }, path) => findSubtype(measurements, ...path.split('.'))?.data;
const gpusOf = (options) => dataOf(snapshotOf(node('a', options)), 'GPU.smi');
const membersOf = ({ nodeGroups }) => nodeGroups.map(({ nodes }) => nodes.join());
const typed = (type) => ({ labels: { 'node.kubernetes.io/instance-type': type } });

describe('GPUs of a node', () => {
  it.each([
    [{ 'cuda.driver-version.full': '580.105.08', 'cuda.driver.major': 535 }, '580.105.08'],
    [
      {
        'cuda.driver-version.major': 550,
        'cuda.driver-version.minor': 54,
        'cuda.driver-version.revision': 15,
      },
      '550.54.15',
    ],
    [{ 'cuda.driver.major': 520, 'cuda.driver.minor': 56, 'cuda.driver.rev': '06' }, '520.56.06'],
    [{ 'cuda.driver.major': 550, 'cuda.driver.minor': 120, 'cuda.driver.rev': '' }, '550.120'],
  ])('reads the driver from %j', (labels, driver) => {
    expect(gpusOf({ labels: gfd({ 'gpu.count': 1, ...labels }) }).driver).toBe(driver);
  });

  it.each([
    ['a withdrawn GPU', { 'gpu.count': 8 }, { gpu: 7 }, { gpu: 8 }, 7],
    ['all GPUs withdrawn', { 'gpu.count': 8 }, { gpu: 0 }, { gpu: 8 }, 0],
    ['no device plugin', { 'gpu.count': 8 }, { gpu: 0 }, { gpu: 0 }, 8],
    ['time slices', { 'gpu.count': 2, 'gpu.replicas': 4 }, { gpu: 8 }, undefined, 2],
    [
      'renamed slices, one GPU short',
      { 'gpu.count': 2, 'gpu.replicas': 4 },
      { 'gpu.shared': 4 },
      undefined,
      1,
    ],
    ['a thousand slices', { 'gpu.count': 8, 'gpu.replicas': 125 }, { gpu: '1k' }, undefined, 8],
    ['resources alone', {}, { gpu: 4 }, undefined, 4],
    ['whole GPUs beside MIG', { 'gpu.count': 3 }, { gpu: 2, 'mig-1g.5gb': 7 }, undefined, 3],
    ['a withdrawn GPU beside MIG', { 'gpu.count': 3 }, { gpu: 1, 'mig-1g.5gb': 7 }, { gpu: 2 }, 2],
    ['GPUs just partitioned', { 'gpu.count': 2, 'gpu.replicas': 0 }, { 'mig-1g.5gb': 14 }, { gpu: 2 }, 2],
    ['invalid partitions', { 'gpu.product': 'NVIDIA-H100-MIG-INVALID', 'gpu.count': 0 }, {}, undefined, 0],
  ])('counts %s', (_, labels, offers, capacity, count) => {
    expect(gpusOf({ labels: gfd(labels), offers, capacity })['gpu-count']).toBe(count);
  });

  it('does not count MIG devices as GPUs', () => {
    const labels = gfd({
      'gpu.product': 'NVIDIA-A100-SXM4-40GB-MIG-1g.5gb-SHARED',
      'gpu.count': 56,
      'gpu.memory': 4864,
      'gpu.replicas': 2,
    });
    expect(gpusOf({ labels, offers: { gpu: 112 } })).toEqual({
      'allocatable.nvidia.com/gpu': 112,
      'gpu.model': 'NVIDIA A100-SXM4-40GB',
      'mig-profile': '1g.5gb',
      'mig-strategy': 'single',
      replicas: 2,
    });
  });

  it.each([
    ['p5.48xlarge', 'NVIDIA H100', 8],
    ['p5en.48xlarge', 'NVIDIA H200', 8],
    ['g6e.xlarge', 'NVIDIA L40S', undefined],
    ['a3-megagpu-8g', 'NVIDIA H100', 8],
    ['Standard_ND96isr_H100_v5', 'NVIDIA H100', 8],
    ['BM.GPU.GB200.4', 'NVIDIA GB200', 4],
    ['BM.GPU.A100-v2.8', 'NVIDIA A100', 8],
    ['BM.GPU.B4.8', 'NVIDIA A100', 8],
    ['BM.GPU.B300.HS.8', 'NVIDIA B300', 8],
    ['BM.GPU.RTXPRO.8', 'NVIDIA RTX PRO 6000', 8],
    ['ml.p5.48xlarge', 'NVIDIA H100', 8],
    ['a4x-maxgpu-4g-metal', 'NVIDIA GB300', 4],
    ['g4-standard-384', 'NVIDIA RTX PRO 6000', undefined],
    ['Standard_ND128isr_GB300_v6', 'NVIDIA GB300', 4],
    ['p6e-gb300r.36xlarge', 'NVIDIA GB300', 4],
    ['g7.48xlarge', 'NVIDIA RTX PRO 4500', undefined],
    ['Standard_NC144ds_xl_RTXPRO6000BSE_v6', 'NVIDIA RTX PRO 6000', undefined],
    ['Standard_ND40rs_v2', 'NVIDIA V100', undefined],
    ['g3-gpu-rtxpro6000-blackwell-4', 'NVIDIA RTX PRO 6000', 4],
    ['g2-gpu-rtx4000a2-s', 'NVIDIA RTX 4000 Ada', 2],
    ['Standard_ND96isr_MI300X_v5', undefined, 0],
    ['BM.GPU.MI300X.8', undefined, 0],
    ['g4ad.xlarge', undefined, 0],
    ['g6-standard-4', undefined, 0],
  ])('knows %s before any operator runs', (type, model, count) => {
    const gpus = gpusOf(typed(type));
    expect([gpus['gpu.model'], gpus['gpu-count']]).toEqual([model, count]);
  });

  it.each([
    ['karpenter.k8s.aws/instance-gpu', 'p6e-gb200.36xlarge', 'b200', 'NVIDIA GB200'],
    ['eks.amazonaws.com/instance-gpu', 'g7e.24xlarge', 'rtx-pro-server-6000', 'NVIDIA RTX PRO 6000'],
    ['karpenter.azure.com/sku-gpu', 'Standard_NV48s_v3', 'M60', 'NVIDIA M60'],
  ])('reads the labels %s-* of %s', (prefix, type, name, model) => {
    const labels = {
      [`${prefix}-manufacturer`]: 'nvidia',
      [`${prefix}-name`]: name,
      [`${prefix}-count`]: '4',
    };
    const gpus = gpusOf({ labels: { ...labels, ...typed(type).labels } });
    expect(gpus).toEqual({ 'gpu.model': model, 'gpu-count': 4 });
  });

  it('takes a taint or a PCI label for a GPU, and a network card for none', () => {
    const { nodeGroups } = snapshotOf(
      node('a', { taints: [{ key: 'nvidia.com/gpu', effect: 'NoSchedule' }] }),
      node('b', { labels: { 'feature.node.kubernetes.io/pci-10de.present': 'true' } }),
      node('c', { offers: { mlnxnics: 4 } }),
    );
    expect(nodeGroups).toMatchObject([
      { gpu: true, nodes: ['a', 'b'] },
      { gpu: false, nodes: ['c'] },
    ]);
  });

  it.skipIf(!hasSamples).each([
    ['t4', { 'gpu.model': 'Tesla T4', 'gpu-count': 2, driver: '525.60.13', 'cuda-version': '12.0' }],
    ['a100-mig-3-instances', { 'gpu-count': 1, driver: '520.56.06', 'allocatable.nvidia.com/mig-1g.5gb': 2 }],
    [
      'a100-mig-4-instances',
      { 'gpu-count': 1, 'mig-strategy': 'mixed', 'allocatable.nvidia.com/mig-1g.5gb': 3 },
    ],
    ['a100-mig-7g-40gb', { 'gpu-count': 1, 'gpu.model': 'NVIDIA A100-SXM4-40GB' }],
  ])('reads the real node %s', (name, gpus) => {
    const snapshot = snapshotOf(parse(readSample('nodes', `runai-${name}.yaml`)));
    expect(dataOf(snapshot, 'GPU.smi')).toMatchObject(gpus);
    expect(dataOf(snapshot, 'OS.release')).toMatchObject({ ID: 'ubuntu', VERSION_ID: '20.04' });
  });
});

describe('the OS of a node', () => {
  const releaseOf = (info, labels = {}) => {
    const nfd = Object.entries(labels).map(([key, value]) => [`feature.node.kubernetes.io/${key}`, value]);
    const data = dataOf(snapshotOf(node('a', { info, labels: Object.fromEntries(nfd) })), 'OS.release');
    return [data.ID, data.VERSION_ID];
  };

  it.each([
    ['Ubuntu 24.10', 'ubuntu', '24.10'],
    ['Amazon Linux 2', 'amzn', '2'],
    ['Amazon Linux 2023.6.20250203', 'amzn', '2023'],
    ['Container-Optimized OS from Google', 'cos', undefined],
    ['Red Hat Enterprise Linux 9.4 (Plow)', 'rhel', '9.4'],
    ['Red Hat Enterprise Linux CoreOS 9.6.20250530-0 (Plow)', 'rhel', '9.6'],
    ['Red Hat Enterprise Linux CoreOS 414.92.202310210434-0 (Plow)', 'rhcos', '4.14'],
    ['Talos (v1.9.0)', 'talos', 'v1.9.0'],
    ['Bottlerocket OS 1.26.1 (aws-k8s-1.31-nvidia)', 'bottlerocket', '1.26.1'],
    ['SUSE Linux Enterprise Server 15 SP5', 'sles', '15.5'],
    ['SUSE Linux Enterprise Server 16.0', 'sles', '16.0'],
    ['Home-made', undefined, undefined],
  ])('reads %s', (osImage, ...release) => expect(releaseOf({ osImage })).toEqual(release));

  it.skipIf(!hasSamples)('contradicts no real os-release', () => {
    const recognised = listSamples('os-release').filter((name) => {
      const real = parseOsRelease(readSample('os-release', name));
      const [ID, VERSION_ID] = releaseOf({ osImage: real.PRETTY_NAME });
      expect(real, name).toMatchObject({ ...(ID && { ID }), ...(VERSION_ID && { VERSION_ID }) });
      return ID;
    });
    expect(recognised.length).toBeGreaterThan(20);
  });

  it('adds what NFD knows, unless its labels are stale', () => {
    const cos = { osImage: 'Container-Optimized OS from Google', kernelVersion: '6.6.72+' };
    const labels = {
      'system-os_release.ID': 'cos',
      'system-os_release.VERSION_ID': '117',
      'kernel-version.full': '6.6.72',
    };
    expect(releaseOf(cos, labels)).toEqual(['cos', '117']);
    expect(releaseOf({ ...cos, kernelVersion: '6.12.1+' }, labels)).toEqual(['cos', undefined]);
    expect(releaseOf({ ...cos, osImage: 'Talos' }, labels)).toEqual(['talos', undefined]);
    const old = { 'system-os_release.ID': 'ubuntu', 'system-os_release.VERSION_ID': '22.04' };
    expect(releaseOf({}, old)).toEqual(['ubuntu', '24.04']);
  });
});

describe('groups', () => {
  const pool = { 'eks.amazonaws.com/nodegroup': 'train' };
  const nodes = [
    ...['c1', 'c2', 'c3'].map((name) => node(name)),
    ...['g1', 'g2'].map((name) => h100(name, { labels: pool, providerID: `aws:///z/${name}` })),
    h100('old', { labels: pool, providerID: 'aws:///z/o', info: { kernelVersion: '5.15.0-1-aws' } }),
    h100('short', { labels: pool, providerID: 'aws:///z/s', offers: { gpu: 7 } }),
  ];

  it('puts the largest GPU group first, and lets it speak for the cluster', () => {
    const snapshot = snapshotOf(...nodes);
    expect(membersOf(snapshot)).toEqual(['g1,g2', 'short', 'old', 'c1,c2,c3']);
    expect(snapshot.nodeGroups[0].name).toMatch(/^h100-80gb-hbm3-x8-ubuntu-24\.04-[\da-f]{6}$/);
    expect(dataOf(snapshot, 'K8s.node')).toMatchObject({ 'source-node': 'g1', 'provider-id': 'aws:///z/g1' });
    expect(judgeConstraint({ name: 'OS.kmod.nvidia', value: 'true' }, snapshot)).toMatchObject({
      outcome: 'unknown',
      reason: expect.stringContaining('--source agent'),
    });
  });

  it('keeps names, order and readings when nodes are replaced or listed in another order', () => {
    const shape = ({ nodeGroups }) => nodeGroups.map((group) => ({ ...group, nodes: group.nodes.length }));
    check(
      fc.property(fc.shuffledSubarray(nodes, { minLength: nodes.length }), (shuffled) => {
        const replaced = shuffled.map((object, at) => ({
          ...object,
          metadata: { ...object.metadata, name: `n${at}` },
          spec: { providerID: object.spec.providerID?.concat(at) },
        }));
        expect(shape(snapshotOf(...replaced))).toEqual(shape(snapshotOf(...nodes)));
      }),
      30,
    );
  });

  it('reports a mixed pool from the stored snapshot', () => {
    const stored = parseSnapshot(toYaml(snapshotOf(...nodes)), 'f');
    const odd = (path, usual, others, value, name) => ({
      path,
      values: [
        { value: usual, nodes: others },
        { value, nodes: [name] },
      ],
    });
    expect(mixedPools(stored)).toEqual([
      {
        name: 'train',
        gpu: true,
        differences: [
          odd('GPU.smi.allocatable.nvidia.com/gpu', '8', ['g1', 'g2', 'old'], '7', 'short'),
          odd('GPU.smi.gpu-count', '8', ['g1', 'g2', 'old'], '7', 'short'),
          odd('K8s.node.kernel-version', '6.8.0-1024-aws', ['g1', 'g2', 'short'], '5.15.0-1-aws', 'old'),
        ],
      },
    ]);
  });

  it('pools by instance type, and sees a node that offers no GPU', () => {
    const type = typed('p5.48xlarge');
    expect(mixedPools(snapshotOf(h100('a', type), h100('b', type)))).toEqual([]);
    const [{ name, differences }] = mixedPools(
      snapshotOf(h100('a', type), h100('b', { ...type, offers: {} })),
    );
    expect([name, differences[0].values]).toEqual([
      'p5.48xlarge',
      [{ nodes: ['b'] }, { value: '8', nodes: ['a'] }],
    ]);
  });

  it('says why a cluster with no nodes has no node readings', () => {
    expect(snapshotOf().notCollected).toContainEqual({
      path: 'OS',
      cause: 'unavailable',
      reason: 'the cluster has no nodes',
    });
  });

  it('is read back as it was written', () => {
    const snapshot = snapshotOf(...nodes, { metadata: { name: 'silent' } });
    expect(toYaml(parseSnapshot(toYaml(snapshot), 'f'))).toBe(toYaml(snapshot));
  });

  it.each([
    ['already in the group', (groups) => groups[1].nodes.push('g1')],
    ['duplicate name', (groups) => (groups[1].name = groups[0].name)],
    ['at least one node', (groups) => (groups[0].nodes = [])],
    ['true or false', (groups) => (groups[0].gpu = 'yes')],
    ['is a map', (groups) => (groups[1].measurements[0].subtypes[0].data.x = { y: 1 })],
  ])('refuses stored groups: %s', (message, spoil) => {
    const snapshot = snapshotOf(...nodes);
    spoil(snapshot.nodeGroups);
    expect(() => parseSnapshot(toYaml(snapshot), 'f')).toThrow(new RegExp(`^f:\\d+: .*${message}`));
  });
});

describe('detection', () => {
  it.each([
    ['aws:///us-east-1a/i-1', 'eks'],
    ['gce://p/z/n', 'gke'],
    ['azure:///subscriptions/1', 'aks'],
    ['ocid1.instance.oc1.iad.a', 'oke'],
    ['linode://1', 'lke'],
    ['kind://docker/kind/kind-worker', 'kind'],
    ['k3s://a', undefined],
  ])('finds the service of %s', (providerID, service) => {
    expect(detectCriteria(snapshotOf(node('a', { providerID }))).criteria.service).toBe(service);
  });

  it.each([
    [gfd({ 'gpu.product': 'NVIDIA-B200' }), 'b200'],
    [gfd({ 'gpu.product': 'NVIDIA-GB200' }), 'gb200'],
    [gfd({ 'gpu.product': 'NVIDIA-GH200-480GB' }), undefined],
    [gfd({ 'gpu.product': 'NVIDIA-L40S-SHARED' }), 'l40s'],
    [gfd({ 'gpu.product': 'NVIDIA-RTX-A1000' }), undefined],
    [{ 'cloud.google.com/gke-accelerator': 'nvidia-h100-mega-80gb' }, 'h100'],
    [typed('p4d.24xlarge').labels, 'a100'],
  ])('finds the accelerator of %j among CPU nodes', (labels, accelerator) => {
    const { criteria, warnings } = detectCriteria(snapshotOf(node('a'), node('b'), node('g', { labels })));
    expect([criteria.accelerator, warnings.length]).toEqual([accelerator, accelerator ? 0 : 1]);
  });

  it('knows Talos from the API alone, and lists what only its host could tell', () => {
    const snapshot = snapshotOf(h100('a', { info: { osImage: 'Talos (v1.9.0)' } }));
    expect(detectCriteria(snapshot)).toEqual({
      criteria: { accelerator: 'h100', os: 'talos' },
      warnings: [],
    });
    expect(snapshot.notCollected.map(({ path }) => path)).toEqual(
      expect.arrayContaining(['OS.grub', 'OS.kmod', 'SystemD']),
    );
  });

  it('warns of GPU groups that differ', () => {
    const other = node('c', { ...typed('p4d.24xlarge'), info: { osImage: 'Talos (v1.9.0)' } });
    expect(detectCriteria(snapshotOf(h100('a'), h100('b'), other))).toEqual({
      criteria: { accelerator: 'h100', os: 'ubuntu' },
      warnings: [expect.stringContaining('NVIDIA A100'), expect.stringContaining('ubuntu, talos')],
    });
  });
});

describe('a host beside its cluster', () => {
  function place(
    name,
    { kernel = '6.8.0-1024-aws', pretty = 'Ubuntu 24.04.3 LTS', ID = 'ubuntu', gpus = 8 } = {},
  ) {
    const os = [
      { subtype: 'sysctl', data: { '/proc/sys/kernel/osrelease': kernel } },
      { subtype: 'kmod', data: { nvidia: true } },
      { subtype: 'release', data: { ID, PRETTY_NAME: pretty } },
    ];
    const measurements = [
      { type: 'GPU', subtypes: [{ subtype: 'smi', data: { 'gpu-count': gpus } }] },
      { type: 'OS', subtypes: os },
    ];
    const log = { ...silentLogger, warn: vi.fn() };
    const snapshot = placeHost(name, { measurements }, readingOf([h100('a'), h100('b')]), log);
    return { snapshot: parseSnapshot(toYaml(snapshot), 'f'), warnings: log.warn.mock.calls.join() };
  }

  it('refines the group of its node', () => {
    const { snapshot } = place('B');
    expect(snapshot.nodeGroups).toMatchObject([{ nodes: ['a', 'b'], sourceNode: 'b', notCollected: [] }]);
    expect(dataOf(snapshot, 'OS.kmod')).toEqual({ nvidia: true });
  });

  it.each([7, 0])('stands alone with %d GPUs, and is still judged', (gpus) => {
    const { snapshot } = place('b', { gpus });
    expect(snapshot.nodeGroups.map(({ gpu, nodes }) => `${gpu} ${nodes}`).sort()).toEqual([
      'true a',
      'true b',
    ]);
  });

  it.each([
    ['runner', undefined],
    ['a', '6.11.0-azure'],
  ])('is set aside as %s on kernel %s', (name, kernel) => {
    const { snapshot, warnings } = place(name, { kernel, ID: 'fedora' });
    expect(dataOf(snapshot, 'OS.release').ID).toBe('ubuntu');
    expect(dataOf(snapshot, 'OS.kmod')).toBeUndefined();
    expect(dataOf(snapshot.host, 'OS.release').ID).toBe('fedora');
    expect(warnings).toContain('no node of the cluster');
  });

  it("does not take a container's release for the node's", () => {
    const { snapshot, warnings } = place('a', { ID: 'alpine', pretty: 'Alpine Linux v3.21' });
    expect([dataOf(snapshot, 'OS.release').ID, membersOf(snapshot)]).toEqual(['ubuntu', ['a,b']]);
    expect(warnings).toContain('--host-root');
  });

  it('finds a local GPU by the bus or by the driver', async () => {
    const device = 'sys/bus/pci/devices/0000:18:00.0';
    const has = (files) => hasLocalGpu(scratch({ 'etc/hostname': 'a', ...files }));
    expect(await has({ [`${device}/vendor`]: '0x10de', [`${device}/class`]: '0x030200' })).toBe(true);
    expect(await has({ 'proc/driver/nvidia/gpus/0000:18:00.0/information': '' })).toBe(true);
    expect(await has({ [`${device}/vendor`]: '0x10de', [`${device}/class`]: '0x068000' })).toBe(false);
  });
});
