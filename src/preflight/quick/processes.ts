import { clip, listSome } from '../../report/phrases.ts';
import { advice, warning } from './fault.ts';
import type { Item } from './readings.ts';

export interface GpuProcess {
  pid: string;
  /** The program alone: its folder and arguments may hold secrets. */
  program: string;
  /** `G` is graphics only, such as a display server. */
  type: string;
}

/** Above what a driver keeps for itself. */
const idleMemoryShare = 0.1;

/** By PCI address. Names are foreign text that may not be XML, so the parser is never given them. */
export function readProcesses(text: string): Map<string, GpuProcess[]> {
  const byGpu = new Map<string, GpuProcess[]>();
  let address = '';
  const parts = /<gpu id=["']([^"']*)|<processes>([^]*?)<\/processes>|<processes\s*\/>/g;
  for (const [, id, list = ''] of text.matchAll(parts)) {
    if (id !== undefined) address = id;
    else if (/^\s*(?:<|$|None)/.test(list))
      byGpu.set(address, list.split('<process_info>').slice(1).map(toProcess));
  }
  return byGpu;
}

function toProcess(xml: string): GpuProcess {
  const field = (name: string): string => new RegExp(`<${name}>([^<]*)`).exec(xml)?.[1]?.trim() ?? '';
  const [path = ''] = field('process_name').split(/\s/);
  return { pid: field('pid'), type: field('type'), program: clip(path.replace(/^.*[/\\]/, ''), 60) };
}

export const processItem: Item = {
  id: 'processes',
  name: 'Leftover processes',
  sound: 'No compute process is using the GPU.',
  judge({ processes, number }) {
    if (!processes) return [];
    const fix = advice('End what an earlier job left running. Run nvidia-smi on the host to see it.');
    const computing = processes.filter(({ type }) => type !== 'G');
    if (computing.length) {
      const names = computing.map(({ pid, program }) => `${program || 'a process'} (PID ${pid})`);
      return [warning('GPU_IN_USE', `is in use by ${listSome(names, 5)}`, fix)];
    }
    // A container is not shown the processes of others, only their memory.
    const [used = 0, size = Infinity] = ['used', 'total'].map((name) => number(`fb_memory_usage/${name}`));
    const isHeld = processes.length === 0 && used > size * idleMemoryShare;
    return [isHeld && warning('GPU_IN_USE', `has ${used} MiB in use by processes that are not listed`, fix)];
  },
};
