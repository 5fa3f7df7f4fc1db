import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toYaml } from '../../src/documents/serialize.ts';
import { clusterNode, clusterSnapshot } from '../../test/support/drift.ts';
import type { Bench } from '../group.ts';
import { growthRow } from '../growth.ts';
import { measureAlone } from '../measure.ts';

const rounds = 5;

const labels = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`example.com/feature-${n}`, 'true']));

/** What node `n` of the target is called, and how it differs from the baseline's. */
const shapes = {
  'a tenth upgraded': (n: number) => [`node-${n}`, n % 10 ? {} : { kernel: '6.14.0-1012-aws' }],
  'every node replaced': (n: number) => [`next-${n}`, {}],
  'a tenth unlike any other': (n: number) => [`next-${n}`, n % 10 ? {} : { kernel: `6.14.0-${n}-aws` }],
};

function write(file: string, count: number, nodeOf): void {
  const nodes = Array.from({ length: count }, (_, n) => {
    const [name, change] = nodeOf(n);
    return clusterNode(name, { pool: `pool-${Math.floor(n / 100)}`, labels, ...change });
  });
  writeFileSync(file, toYaml(clusterSnapshot(nodes)));
}

export function runAlone({ dist, cwd }: Bench): void {
  console.log('\ndiff\n');
  console.log(`| Work | 500 nodes | 5,000 nodes | Growth | Budget | Peak memory |\n|${' --- |'.repeat(6)}`);
  for (const count of [500, 5000])
    write(join(cwd, `baseline-${count}.yaml`), count, (n: number) => [`node-${n}`, {}]);
  for (const [shape, nodeOf] of Object.entries(shapes)) {
    const [small, large] = [500, 5000].map((count) => {
      write(join(cwd, 'target.yaml'), count, nodeOf);
      const args = ['diff', `baseline-${count}.yaml`, 'target.yaml', '--output', 'diff.json'];
      return measureAlone({ args: [join(dist, 'aicr.cjs'), ...args] }, cwd, rounds);
    });
    console.log(growthRow(`\`diff\`, ${shape}`, small, large));
  }
}
