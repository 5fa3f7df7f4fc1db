import { clusterGroup } from '../cluster/group.ts';

export { clusterBudget } from '../cluster/group.ts';

export const runAlone = clusterGroup(500, 15_000);
