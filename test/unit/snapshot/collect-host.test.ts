import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { silentLogger } from '../../../src/core/logger.ts';
import { toYaml } from '../../../src/documents/serialize.ts';
import { collectGpus } from '../../../src/snapshot/collect-gpu.ts';
import { collectHostSnapshot } from '../../../src/snapshot/collect-host.ts';
import { selectTypes } from '../../../src/snapshot/select-types.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { findReading, findSubtype } from '../../../src/snapshot/snapshot.ts';
import { scratch } from '../../support/files.ts';
import { gpuXml, onlyPrograms, printing, smiXml } from '../../support/host.ts';

const hostFiles = {
  'etc/hostname': 'gpu-a\n',
  'etc/os-release': 'VERSION_ID="24.10"\nID=ubuntu\n',
  'proc/cmdline': 'ro quiet\n',
  'proc/modules': 'nvidia 1 0 - Live 0x0\n',
  'proc/sys/kernel/osrelease': '6.8.0\n',
  'proc/sys/net/core/somaxconn': '4096\n',
};
const collect = (options) =>
  collectHostSnapshot({ types: selectTypes([], []), log: silentLogger, ...options });
const gapsOf = (snapshot) => snapshot.notCollected.filter(({ cause }) => cause !== 'excluded');
const gpuCount = ({ measurements }) => findReading(measurements, 'GPU', 'smi', 'gpu-count');

describe('selectTypes', () => {
  it('takes any letter case and keeps a fixed order', () => {
    expect(selectTypes([' os', 'SYSTEMD', 'gpu'], ['systemd'])).toEqual(['GPU', 'OS']);
  });

  it('refuses an unknown name, and an empty choice', () => {
    expect(() => selectTypes([], ['sytemd'])).toThrow(/"sytemd".*Did you mean "SystemD"/);
    expect(() => selectTypes(['os'], ['OS'])).toThrow(/no measurement type is left/);
  });
});

describe('a host root', () => {
  it("is read in a fixed order, without this machine's systemd or name", async () => {
    onlyPrograms({ 'nvidia-smi': printing(smiXml(gpuXml())), systemctl: 'echo ActiveState=active' });
    const snapshot = await collect({ hostRoot: scratch(hostFiles) });
    expect(snapshot.metadata).toMatchObject({
      'source-node': 'gpu-a',
      timestamp: expect.stringMatching(/:\d\dZ$/),
    });
    expect(snapshot.measurements.map(({ type }) => type)).toEqual(['GPU', 'OS']);
    expect(
      snapshot.measurements[1].subtypes.map(({ subtype, data }) => [subtype, ...Object.keys(data)]),
    ).toEqual([
      ['grub', 'quiet', 'ro'],
      ['sysctl', '/proc/sys/kernel/osrelease'],
      ['kmod', 'nvidia'],
      ['release', 'ID', 'VERSION_ID'],
    ]);
    expect(gapsOf(snapshot).map(({ path, cause }) => `${path} ${cause}`)).toEqual([
      'K8s unavailable',
      'SystemD unavailable',
      'NodeTopology unavailable',
    ]);
    expect(parseSnapshot(toYaml(snapshot), 'again.yaml')).toEqual(snapshot);
  });

  it.each(['/store/release', '../../../../../../store/release'])(
    'keeps a link to %s inside it',
    async (target) => {
      onlyPrograms();
      const hostRoot = scratch({ 'etc/motd': '', 'store/release': 'ID=nixos\n' });
      symlinkSync(target, join(hostRoot, 'etc/os-release'));
      const snapshot = await collect({ hostRoot, types: ['OS'] });
      expect(findSubtype(snapshot.measurements, 'OS', 'release').data).toEqual({ ID: 'nixos' });
      expect(snapshot.metadata['source-node']).toBe('');
      expect(gapsOf(snapshot)).toContainEqual({
        path: 'OS.kmod',
        cause: 'unavailable',
        reason: 'there is no /proc/modules',
      });
    },
  );

  it('records a pipe, a loop and an oversized file as failures', async () => {
    const hostRoot = scratch({ 'etc/motd': '', 'proc/cmdline': 'a'.repeat(2 ** 20 + 1) });
    execFileSync('mkfifo', [join(hostRoot, 'proc/modules')]);
    symlinkSync('os-release', join(hostRoot, 'etc/os-release'));
    const failures = gapsOf(await collect({ hostRoot, types: ['OS'] })).filter(
      ({ cause }) => cause === 'failed',
    );
    expect(failures.map(({ reason }) => reason).join()).toMatch(/limit of 1 MiB.*not a regular file.*loop/);
  });

  it.each([
    ['missing', /is not a folder/],
    ['etc/hostname', /is not a folder/],
    ['etc', /neither etc\/ nor proc\//],
  ])('cannot be %s', async (path, message) => {
    await expect(collect({ hostRoot: join(scratch(hostFiles), path) })).rejects.toMatchObject({
      kind: 'invalid',
      message: expect.stringMatching(message),
    });
  });
});

describe('GPUs', () => {
  const collectGpu = (options) => collect({ hostRoot: scratch(hostFiles), types: ['GPU'], ...options });

  it.each([{}, { 'nvidia-smi': 'echo No devices were found; exit 6' }, { 'nvidia-smi': printing(smiXml()) }])(
    'none is a warning, or not found when required %#',
    async (programs) => {
      onlyPrograms(programs);
      const log = { ...silentLogger, warn: vi.fn() };
      const snapshot = await collectGpu({ log });
      expect([gpuCount(snapshot), gapsOf(snapshot)]).toEqual(['0', []]);
      expect(log.warn).toHaveBeenCalledWith(expect.stringContaining('No GPU was found'));
      await expect(collectGpu({ requireGpu: true })).rejects.toMatchObject({ kind: 'not-found' });
    },
  );

  it.each([
    ['echo Driver/library version mismatch; exit 18', /status 18: Driver\/library version mismatch/],
    ['echo garbage', /did not print its XML/],
  ])('a broken nvidia-smi is not zero GPUs: %s', async (script, reason) => {
    onlyPrograms({ 'nvidia-smi': script });
    const snapshot = await collectGpu();
    expect(gpuCount(snapshot)).toBeUndefined();
    expect(gapsOf(snapshot)).toEqual([
      { path: 'GPU.smi', cause: 'failed', reason: expect.stringMatching(reason) },
    ]);
    await expect(collectGpu({ requireGpu: true })).rejects.toMatchObject({ kind: 'unavailable' });
  });

  it('a hanging nvidia-smi is a failure', async () => {
    onlyPrograms({ 'nvidia-smi': 'sleep 60' });
    expect(await collectGpus({ root: scratch(), timeoutMs: 50, log: silentLogger })).toMatchObject({
      subtypes: [],
      gaps: [{ cause: 'failed' }],
      shortfall: { kind: 'timeout' },
    });
  });

  it('a GPU on the bus without nvidia-smi is a failure', async () => {
    onlyPrograms();
    const device = 'sys/bus/pci/devices/0000:18:00.0';
    const hostRoot = scratch({
      ...hostFiles,
      [`${device}/vendor`]: '0x10de\n',
      [`${device}/class`]: '0x030200\n',
    });
    const snapshot = await collectGpu({ hostRoot });
    expect(gpuCount(snapshot)).toBeUndefined();
    expect(gapsOf(snapshot)[0].reason).toBe('nvidia-smi is not on PATH, but the PCI bus has 1 NVIDIA GPU');
  });

  it('a lost GPU is named and not counted', async () => {
    const lost = gpuXml({ bus: '2A', total: 'GPU is lost' });
    onlyPrograms({ 'nvidia-smi': printing(smiXml(gpuXml(), lost)) });
    const snapshot = await collectGpu();
    expect(gpuCount(snapshot)).toBe('1');
    expect(gapsOf(snapshot)).toMatchObject([
      { cause: 'failed', reason: 'nvidia-smi has lost GPU 1 (00000000:2A:00.0)' },
    ]);
    onlyPrograms({ 'nvidia-smi': printing(smiXml(lost)) });
    await expect(collectGpu({ requireGpu: true })).rejects.toMatchObject({ kind: 'unavailable' });
  });

  it('cannot be both required and left out', async () => {
    await expect(collectGpu({ types: ['OS'], requireGpu: true })).rejects.toMatchObject({ kind: 'invalid' });
  });
});

describe('systemd', () => {
  it('keeps the units that answer', async () => {
    onlyPrograms({ systemctl: '[ "$4" = docker.service ] && exit 1; echo ActiveState=active' });
    const snapshot = await collect({ types: ['SystemD'] });
    expect(snapshot.measurements[0].subtypes).toEqual([
      { subtype: 'containerd.service', data: { ActiveState: 'active' } },
      { subtype: 'kubelet.service', data: { ActiveState: 'active' } },
    ]);
    expect(gapsOf(snapshot)).toMatchObject([{ path: 'SystemD.docker.service', cause: 'failed' }]);
    expect(snapshot.notCollected).toContainEqual({
      path: 'OS',
      cause: 'excluded',
      reason: 'left out on request',
    });
  });

  it.each([
    [undefined, 'unavailable'],
    ['echo System has not been booted with systemd as init system >&2; exit 1', 'unavailable'],
    ['echo Running in chroot, ignoring command >&2', 'unavailable'],
    ['echo Failed to connect to bus: Permission denied >&2; exit 1', 'failed'],
    ['echo garbage', 'failed'],
  ])('systemctl as %s is one gap, %s', async (script, cause) => {
    onlyPrograms(script ? { systemctl: script } : {});
    expect(gapsOf(await collect({ types: ['SystemD'] }))).toMatchObject([{ path: 'SystemD', cause }]);
  });
});
