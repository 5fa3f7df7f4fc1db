/** The rights, in its namespace, to run a Job, learn why it cannot start, read its log and remove it. */
export const jobRules = [
  { apiGroups: ['batch'], resources: ['jobs'], verbs: ['create', 'delete', 'list'] },
  { apiGroups: [''], resources: ['events', 'pods'], verbs: ['list'] },
  { apiGroups: [''], resources: ['pods/log'], verbs: ['get'] },
];

/** The rights, in their namespace, to run pods that no Job owns. */
export const podRules = [
  { apiGroups: [''], resources: ['pods'], verbs: ['create', 'delete', 'list'] },
  { apiGroups: [''], resources: ['events'], verbs: ['list'] },
  { apiGroups: [''], resources: ['pods/log'], verbs: ['get'] },
];
