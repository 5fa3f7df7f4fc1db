import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Bench } from '../group.ts';

export const [maxRatio, maxMebibytes] = [1.5, 256];
export const clusterBudget = `${maxRatio} × the download, and ${maxMebibytes} MiB`;

const here = (file: string) => fileURLToPath(new URL(file, import.meta.url));

/** Measures inside a real etcd and API server of its own, which ends with the measurement. */
export const clusterGroup =
  (nodes: number, pods: number) =>
  ({ dist, cwd }: Bench) => {
    const inside = [
      process.execPath,
      '--import',
      'tsx',
      here('measure.ts'),
      dist,
      cwd,
      `${nodes}`,
      `${pods}`,
    ];
    execFileSync('npm', ['run', '--silent', 'cluster', '--', 'run', '--api-only', '--', ...inside], {
      stdio: 'inherit',
    });
  };
