import { clusterGroup } from '../cluster/group.ts';

export { clusterBudget } from '../cluster/group.ts';

/** Kubernetes' own limits. It takes minutes and 5 GiB. */
export const runAlone = clusterGroup(5000, 150_000);
