import * as v from 'valibot';
import { parseQuantity } from '../../kube/quantity.ts';

function listOf<S extends v.GenericSchema>(item: S): v.GenericSchema<unknown, v.InferOutput<S>[]> {
  return v.optional(
    v.pipe(
      v.nullable(v.array(item)),
      v.transform((items) => items ?? []),
    ),
    null,
  );
}

const quantity = v.pipe(
  v.union([v.string(), v.number()]),
  v.transform(String),
  v.check((amount) => parseQuantity(amount) !== undefined, 'it is not a quantity'),
);
const quantities = v.nullish(v.record(v.string(), quantity), {});
const resources = v.nullish(v.object({ requests: quantities, limits: quantities }), {});
const strings = v.nullish(v.record(v.string(), v.string()), {});
const named = v.object({ name: v.string() });

const variable = v.looseObject({ name: v.string(), value: v.optional(v.string()) });
const mount = v.looseObject({
  name: v.string(),
  mountPath: v.string(),
  subPathExpr: v.optional(v.string()),
  mountPropagation: v.optional(v.string()),
});

const container = v.object({
  name: v.string(),
  image: v.nullish(v.string()),
  command: listOf(v.string()),
  args: listOf(v.string()),
  restartPolicy: v.nullish(v.string()),
  env: listOf(variable),
  volumeMounts: listOf(mount),
  resources,
});

/** What injection reads of a pod. An absent list is an empty one. */
export const podSchema = v.object({
  metadata: v.nullish(v.object({ annotations: strings }), {}),
  spec: v.object({
    containers: v.array(container),
    initContainers: listOf(container),
    volumes: listOf(
      v.object({ name: v.string(), configMap: v.nullish(v.object({ name: v.nullish(v.string()) })) }),
    ),
    imagePullSecrets: listOf(v.object({ name: v.nullish(v.string()) })),
    resourceClaims: listOf(named),
    resources,
    securityContext: v.nullish(v.object({ runAsUser: v.nullish(v.number()) })),
  }),
});

export type Pod = v.InferOutput<typeof podSchema>;
export type PodSpec = Pod['spec'];
export type Container = v.InferOutput<typeof container>;
export type Variable = v.InferOutput<typeof variable>;
export type Mount = v.InferOutput<typeof mount>;
