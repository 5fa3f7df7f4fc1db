import { AicrError, type ErrorKind } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { printable } from '../core/printable.ts';
import type { SmiLog } from '../host/nvidia-smi.ts';
import { countPciGpus } from '../host/pci.ts';
import { runProgram, type ProgramResult } from '../host/program.ts';
import { counted } from '../report/phrases.ts';
import type { Collection, HostSource } from './collection.ts';
import type { Gap } from './snapshot.ts';

export interface GpuCollection extends Collection {
  /** Why there is no working GPU, for a caller that requires one. */
  shortfall?: AicrError;
}

export async function collectGpus(source: HostSource): Promise<GpuCollection> {
  const result = await runProgram('nvidia-smi', ['-q', '-x'], source);
  return readGpus(result, { log: source.log, countOnBus: () => countPciGpus(source.root) });
}

interface GpuSource {
  log: Logger;
  countOnBus: () => Promise<number>;
}

/** Reads how `nvidia-smi -q -x` ended, on this machine or another. */
export async function readGpus(result: ProgramResult, source: GpuSource): Promise<GpuCollection> {
  if (result.outcome !== 'succeeded') {
    const isAbsence = result.outcome === 'missing' || result.reason.endsWith('No devices were found');
    if (isAbsence) return withoutGpu(result.reason, source);
    return broken(result.outcome === 'timed-out' ? 'timeout' : 'unavailable', result.reason);
  }
  // The XML parser is loaded only on a machine that has nvidia-smi.
  const { parseNvidiaSmi } = await import('../host/nvidia-smi.ts');
  let report: SmiLog;
  try {
    report = parseNvidiaSmi(result.stdout);
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    return broken('unavailable', error.problem);
  }
  return report.gpus.length ? withGpus(report, source) : withoutGpu('nvidia-smi lists none', source);
}

async function withGpus(report: SmiLog, { log }: GpuSource): Promise<GpuCollection> {
  const { gpus, attachedGpus = 0 } = report;
  if (attachedGpus > gpus.length)
    log.warn(`nvidia-smi describes only ${gpus.length} of ${attachedGpus} attached GPUs`);
  const { gpuReadings } = await import('./gpu-readings.ts');
  const subtypes = [{ subtype: 'smi', data: gpuReadings(report) }];
  const lost = gpus.flatMap(({ lost, busId = 'no address' }, index) =>
    lost ? [`GPU ${index} (${printable(busId)})`] : [],
  );
  if (!lost.length) return { subtypes, gaps: [] };
  const { gaps, shortfall } = broken('unavailable', `nvidia-smi has lost ${lost.join(', ')}`);
  return { subtypes, gaps, shortfall: lost.length === gpus.length ? shortfall : undefined };
}

async function withoutGpu(why: string, { countOnBus, log }: GpuSource): Promise<GpuCollection> {
  const onBus = await countOnBus();
  if (onBus) return broken('unavailable', `${why}, but the PCI bus has ${counted(onBus, 'NVIDIA GPU')}`);
  log.warn(`No GPU was found: ${why}`);
  return {
    subtypes: [{ subtype: 'smi', data: { 'gpu-count': 0 } }],
    gaps: [],
    shortfall: new AicrError('not-found', `a GPU is required, but none was found: ${why}`, {
      remedy: 'Run this on a GPU node, or leave out --require-gpu.',
    }),
  };
}

function broken(kind: ErrorKind, reason: string): GpuCollection {
  const gap: Gap = { path: 'GPU.smi', cause: 'failed', reason };
  const shortfall = new AicrError(kind, `a GPU is required, but ${reason.replace(/\.$/, '')}`, {
    remedy: 'Run "nvidia-smi" on the node, and check the driver and the kernel log.',
  });
  return { subtypes: [], gaps: [gap], shortfall };
}
