import { describe, expect, it } from 'vitest';
import { parseNvidiaSmi } from '../../../src/host/nvidia-smi.ts';
import { parseOsRelease } from '../../../src/host/os.ts';
import { checkPath } from '../../../src/recipe/constraints/known-paths.ts';
import { gpuReadings } from '../../../src/snapshot/gpu-readings.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { gpuXml, smiXml } from '../../support/host.ts';
import { hasSamples, listSamples, readSample } from '../../support/samples.ts';
import { h100, snapshotOf } from '../snapshot/support.ts';

const under = (prefix, data) => Object.keys(data).map((key) => `${prefix}.${key}`);
const pathsOf = ({ measurements }) =>
  measurements.flatMap(({ type, subtypes }) =>
    subtypes.flatMap(({ subtype, data }) => under(`${type}.${subtype}`, data)),
  );
const refused = (paths) =>
  [...new Set(paths)].filter((path) => {
    try {
      checkPath(path);
      return false;
    } catch {
      return true;
    }
  });

describe('no reading is taken for a misspelling', () => {
  it('of those that we write', () => {
    const gpus = gpuReadings(parseNvidiaSmi(smiXml(gpuXml(), gpuXml({ bus: '19' }))));
    const paths = [...under('GPU.smi', gpus), ...pathsOf(snapshotOf(h100('a'))), 'K8s.server.service'];
    expect(refused(paths)).toEqual([]);
  });

  it.skipIf(!hasSamples)('of real machines', { timeout: 60_000 }, () => {
    const paths = [
      ...listSamples('snapshots').flatMap((name) =>
        pathsOf(parseSnapshot(readSample('snapshots', name), name)),
      ),
      ...listSamples('os-release').flatMap((name) =>
        under('OS.release', parseOsRelease(readSample('os-release', name))),
      ),
    ];
    expect(refused(paths)).toEqual([]);
  });
});

it('keeps the number of a GPU in its suggestion', () => {
  expect(() => checkPath('GPU.smi.gpu.3.modle')).toThrow('Did you mean "GPU.smi.gpu.3.model"?');
});
