import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from '../group.ts';
import { growthRow } from '../growth.ts';
import { measureAlone } from '../measure.ts';

const rounds = 5;

/** The criteria of overlay `n`: its own recipe each, or all merged into one. */
const shapes = {
  'a recipe each': (n: number) => `{ service: eks, platform: team${n} }`,
  'all in one recipe': () => '{ service: eks }',
};

function writeFolder(folder: string, count: number, criteriaOf: (n: number) => string): void {
  mkdirSync(join(folder, 'overlays'), { recursive: true });
  for (let n = 0; n < count; n++) {
    const overlay = `kind: RecipeMetadata
metadata:
  name: team${n}
spec:
  base: eks
  criteria: ${criteriaOf(n)}
  constraints:
    - name: K8s.server.version
      value: '>= 1.34.${n}'
  componentRefs:
    - name: gpu-operator
      overrides:
        daemonsets:
          labels:
            team${n}: member
`;
    writeFileSync(join(folder, `overlays/team${n}.yaml`), overlay);
  }
}

export function runAlone({ dist, cwd }: Bench): void {
  console.log('\ncatalog\n');
  console.log(
    `| Work | 100 overlays | 1,000 overlays | Growth | Budget | Peak memory |\n|${' --- |'.repeat(6)}`,
  );
  for (const [shape, criteriaOf] of Object.entries(shapes)) {
    for (const count of [100, 1000]) writeFolder(join(cwd, String(count)), count, criteriaOf);
    for (const command of ['recipe --service eks --data', 'lint']) {
      const run = (folder: string) =>
        measureAlone({ args: [join(dist, 'aicr.cjs'), ...command.split(' '), folder] }, cwd, rounds);
      const [small, large] = [run('100'), run('1000')];
      console.log(growthRow(`\`${command.split(' ')[0]}\`, ${shape}`, small, large));
    }
  }
}
