import type { AicrError } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { parseKernelCommandLine, parseModules, parseOsRelease, parseSysctls } from '../../host/os.ts';
import { isNvidiaGpu } from '../../host/pci.ts';
import { complaint, type ProgramResult } from '../../host/program.ts';
import { readGpus, type GpuCollection } from '../collect-gpu.ts';
import { readUnits } from '../collect-systemd.ts';
import { collectionOf, withSortedData, type Collection } from '../collection.ts';
import type { HostFacts } from '../node-groups.ts';
import type { Gap, MeasurementType, Readings, Subtype } from '../snapshot.ts';
import { driverReadings } from './driver-files.ts';
import { filesOf, type Section, type Sections } from './frames.ts';
import type { Reach } from './pod.ts';

const absent = 127;
const killed = 137;

/** A pod has its own host name always, and its own PID and IPC settings unless it is privileged. */
const hostNames = /^\/proc\/sys\/kernel\/(?:host|domain)name$/;
const namespaced =
  /^\/proc\/sys\/(?:kernel\/(?:shm|msg|sem|auto_msgmni|ns_last_pid|pid_max|cad_pid|acct)|fs\/mqueue\/|user\/|vm\/memfd_noexec)/;

export interface AgentFacts extends HostFacts {
  /** Why there is no working GPU, for a caller that requires one. */
  shortfall?: AicrError;
}

/** Reads the agent's output as a host snapshot would read the node. */
export async function readHostFacts(
  sections: Sections,
  reach: Reach,
  types: MeasurementType[],
  log: Logger,
): Promise<AgentFacts> {
  const gpus = types.includes('GPU') ? await readGpuSections(sections, log) : undefined;
  const collections = Object.entries({
    GPU: gpus,
    OS: types.includes('OS') ? readOs(sections, reach) : undefined,
    SystemD: types.includes('SystemD') ? await readSystemd(sections, reach) : undefined,
  });
  return {
    measurements: collections.flatMap(([type, found]) =>
      found?.subtypes.length ? { type, subtypes: found.subtypes.map(withSortedData) } : [],
    ),
    notCollected: collections.flatMap(([, found]) => found?.gaps ?? []),
    shortfall: gpus?.shortfall,
  };
}

export function sysctlFiles(sections: Sections): Map<string, string> {
  return filesOf(sections.get('sysctl')?.text ?? '', /^\/proc\/sys\/[^:]+(?=:)/);
}

function readOs(sections: Sections, reach: Reach): Collection {
  function read(
    subtype: string,
    name: string,
    source: string,
    parse: (text: string) => Readings,
  ): Subtype | Gap {
    const path = `OS.${subtype}`;
    const { status, text } = sections.get(name) ?? { status: absent, text: '' };
    if (status === absent) return { path, cause: 'unavailable', reason: `there is no ${source}` };
    if (status !== 0) return { path, cause: 'failed', reason: `cannot read ${source}${complaint(text)}` };
    const data = parse(text);
    const isEmpty = subtype !== 'kmod' && !Object.keys(data).length;
    return isEmpty ? { path, cause: 'failed', reason: `${source} gave no reading` } : { subtype, data };
  }
  const isHosts = (path: string): boolean =>
    !hostNames.test(path) && (reach === 'privileged' || !namespaced.test(path));
  return collectionOf([
    read('grub', 'cmdline', '/proc/cmdline', parseKernelCommandLine),
    read('sysctl', 'sysctl', '/proc/sys', () =>
      parseSysctls([...sysctlFiles(sections)].filter(([path]) => isHosts(path))),
    ),
    ...(reach === 'privileged'
      ? []
      : [unreachable('OS.sysctl', "the node's IPC, PID and user limits need --privileged")]),
    read('kmod', 'modules', '/proc/modules', parseModules),
    reach === 'restricted'
      ? unreachable('OS.release', "the node's /etc/os-release could not be mounted")
      : read('release', 'release', '/etc/os-release', parseOsRelease),
  ]);
}

async function readSystemd(sections: Sections, reach: Reach): Promise<Collection> {
  if (reach !== 'privileged')
    return collectionOf([unreachable('SystemD', 'asking systemd needs --privileged')]);
  return readUnits((unit) =>
    Promise.resolve(resultOf('systemctl', sections.get(unit), 'the node has no systemd')),
  );
}

async function readGpuSections(sections: Sections, log: Logger): Promise<GpuCollection> {
  const result = resultOf(
    'nvidia-smi',
    sections.get('smi'),
    'the agent found no nvidia-smi and no loaded driver',
  );
  const driver = sections.get('driver');
  const data = result.outcome === 'missing' && driver?.status === 0 ? driverReadings(driver.text) : undefined;
  if (data) {
    const reason =
      'only the driver was read, as the agent found no nvidia-smi; see --runtime-class and --privileged';
    return collectionOf([{ subtype: 'smi', data }, unreachable('GPU.smi', reason)]);
  }
  const files = filesOf(sections.get('pci')?.text ?? '', /^\/sys\/.*\/(?:vendor|class)(?=:)/);
  const onBus = [...files].filter(
    ([path, text]) =>
      path.endsWith('vendor') && isNvidiaGpu(text, files.get(path.replace(/vendor$/, 'class'))),
  );
  return readGpus(result, { log, countOnBus: () => Promise.resolve(onBus.length) });
}

function resultOf(program: string, section: Section | undefined, whyAbsent: string): ProgramResult {
  if (!section || section.status === absent) return { outcome: 'missing', reason: whyAbsent };
  if (section.status === 0) return { outcome: 'succeeded', stdout: section.text, stderr: '' };
  if (section.status === killed) return { outcome: 'timed-out', reason: `${program} did not answer in time` };
  return {
    outcome: 'failed',
    reason: `${program} exited with status ${section.status}${complaint(section.text)}`,
  };
}

function unreachable(path: string, reason: string): Gap {
  return { path, cause: 'unavailable', reason };
}
