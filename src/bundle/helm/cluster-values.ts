import { toYaml } from '../../documents/serialize.ts';
import { generatedMark } from '../files.ts';
import type { PlannedComponent } from '../plan.ts';

export function clusterValues({ name, dynamicValues }: PlannedComponent): string {
  const advice = `For one cluster, edit a copy, DIR/${name}.yaml, and deploy with --values-dir DIR.`;
  return `# ${generatedMark}. These are defaults.\n# ${advice}\n${toYaml(dynamicValues)}`;
}
