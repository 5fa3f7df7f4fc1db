import * as v from 'valibot';
import { fields, optional, text, valueMap } from '../../documents/fields.ts';
import { isMap } from '../../documents/value.ts';
import { parseQuantity } from '../../kube/quantity.ts';

export const matching = (pattern: RegExp, wanted: string): v.GenericSchema<unknown, string> =>
  v.pipe(text, v.regex(pattern, wanted));

export function wholeNumber(min: number, max: number): v.GenericSchema<unknown, number> {
  const wanted = `a whole number from ${min} to ${max}`;
  return v.pipe(
    matching(/^\d+$/, wanted),
    v.check((digits) => Number(digits) >= min && Number(digits) <= max, wanted),
    v.transform(Number),
  );
}

export function mapOf<T>(item: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, Record<string, T>> {
  return v.pipe(v.custom<Record<string, unknown>>(isMap, 'a map'), v.record(v.string(), item));
}

const nameRule = 'up to 63 lower-case letters, digits and inner hyphens';
export const word = matching(/^\S+$/, 'text with no spaces');
export const dnsLabel = matching(/^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/, nameRule);
export const dnsLabelOrEmpty = matching(/^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)?$/, nameRule);
export const objectNameOrEmpty = matching(
  /^(?:[a-z\d](?:[a-z\d.-]{0,251}[a-z\d])?)?$/,
  'the name of an object',
);
export const absolutePath = matching(/^\//, 'a path that starts with "/"');
export const port = wholeNumber(1, 65535);
export const flag = optional(v.boolean());
export const texts = optional(v.array(text));
export const maps = optional(v.array(valueMap));
export const pullPolicy = optional(v.picklist(['Always', 'IfNotPresent', 'Never']));
export const pullSecrets = optional(v.array(fields({ name: word })));

const quantities = optional(
  mapOf(
    v.pipe(
      text,
      v.check((amount) => (parseQuantity(amount) ?? -1) >= 0, 'a quantity such as 100m or 512Mi'),
    ),
  ),
);

export const resources = v.pipe(
  fields({
    requests: quantities,
    limits: quantities,
    claims: optional(v.array(fields({ name: dnsLabel, request: optional(text) }))),
  }),
  v.check(
    ({ requests = {}, limits = {} }) =>
      Object.entries(requests).every(
        ([name, amount]) => (parseQuantity(amount) ?? 0) <= (parseQuantity(limits[name] ?? amount) ?? 0),
      ),
    'request no more than its limits',
  ),
);

const id = optional(wholeNumber(0, 2 ** 31 - 1));

// Listed in full, because the API server drops a misspelt field of a patch without a word.
export const securityContext = fields({
  allowPrivilegeEscalation: flag,
  appArmorProfile: optional(valueMap),
  capabilities: optional(fields({ add: texts, drop: texts })),
  privileged: flag,
  procMount: optional(text),
  readOnlyRootFilesystem: flag,
  runAsGroup: id,
  runAsNonRoot: flag,
  runAsUser: id,
  seLinuxOptions: optional(valueMap),
  seccompProfile: optional(valueMap),
});

export const variable = v.pipe(
  fields({
    name: matching(/^[^=]+$/, 'a name with no "="'),
    value: optional(text),
    valueFrom: optional(valueMap),
  }),
  v.check(({ value, valueFrom }) => !(value && valueFrom), 'have value or valueFrom, not both'),
);

export const mount = fields({
  name: dnsLabel,
  mountPath: absolutePath,
  readOnly: flag,
  recursiveReadOnly: optional(text),
  subPath: optional(text),
  subPathExpr: optional(text),
  mountPropagation: optional(v.picklist(['None', 'HostToContainer', 'Bidirectional'])),
});

const requirement = v.pipe(
  fields({ key: word, operator: v.picklist(['In', 'NotIn', 'Exists', 'DoesNotExist']), values: texts }),
  v.check(
    ({ operator, values = [] }) => operator.endsWith('In') === values.length > 0,
    'have values for In and NotIn, and none for Exists and DoesNotExist',
  ),
);

/** A null is kept, as Helm takes it to remove a default. */
export const labelSelector = fields({
  matchLabels: v.nullish(mapOf(v.nullable(text))),
  matchExpressions: optional(v.array(requirement)),
});
