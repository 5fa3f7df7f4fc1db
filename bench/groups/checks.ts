import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const clusterBudget = '2 s and 60 requests';

/** Measures inside a cluster of its own, whose controllers make the ReplicaSets and pods. */
export function runAlone() {
  const measure = fileURLToPath(new URL('../cluster/measure-checks.ts', import.meta.url));
  const inside = [process.execPath, '--import', 'tsx', measure];
  execFileSync('npm', ['run', '--silent', 'cluster', '--', 'run', '--', ...inside], { stdio: 'inherit' });
}
