import { posix } from 'node:path';
import type { CheckTemplate, Template } from './config.ts';
import { chartChecks, defaults, quickCheck } from './defaults.ts';
import { firstRepeat, type Given } from './given.ts';
import type { CheckValues } from './schema.ts';

type Variables = NonNullable<Template['env']>;

/** `ownImage` is the image of this product, for checks that name no other. */
export function checksOf(given: Given, ownImage: string | undefined): CheckTemplate[] {
  const { chart, refuse, warn } = given;
  const listed = chart.initContainers ?? (ownImage ? [quickCheck] : chartChecks());
  if (!chart.initContainers && !ownImage)
    warn(['initContainers'], "is not set and there is no --image, so the checks run NVSentinel's images");
  if (!listed.length)
    refuse(['initContainers'], 'is empty, so nothing would be checked', 'Add a check, or remove the key.');
  const repeat = firstRepeat(listed.map(({ name }) => name));
  if (repeat >= 0)
    refuse(['initContainers', repeat, 'name'], 'is the name of an earlier check', 'Rename one.');

  const checks = listed.map(({ defaultEnabled = true, image, ...rest }, index) => {
    const path = ['initContainers', index];
    const twice = firstRepeat((rest.volumeMounts ?? []).map(({ mountPath }) => posix.resolve(mountPath)));
    if (twice >= 0) refuse([...path, 'volumeMounts', twice], 'mounts a path a second time', 'Remove one.');
    const container: Template = {
      ...rest,
      image:
        (image ? imageName(image, given) : ownImage) ??
        refuse([...path, 'image'], 'is missing', 'Add it, or give --image.'),
      imagePullPolicy: rest.imagePullPolicy ?? image?.pullPolicy,
    };
    // The image alone prints its help, which would pass on any machine.
    if (container.image === ownImage && !container.command?.length && !container.args?.length)
      refuse(
        path,
        'runs the image of the webhook with no command',
        'Add "command: [aicr, preflight]", or another image.',
      );
    const needsGang = runs(container, 'nccl-allreduce');
    if (needsGang && ['quick', 'dcgm-diag', 'nccl-loopback'].some((other) => runs(container, other)))
      warn(path, 'runs nccl-allreduce, so its other checks are left out of pods in no gang too');
    if (needsGang) container.env = overridden(container.env ?? [], chart.ncclAllreduceExtraEnv ?? []);
    if (runs(container, 'dcgm-diag')) container.env = overridden(dcgmVariables(given), container.env ?? []);
    return { container, defaultEnabled, needsGang };
  });

  if (chart.ncclAllreduceExtraEnv?.length && !checks.some(({ needsGang }) => needsGang))
    warn(['ncclAllreduceExtraEnv'], 'has no effect, as no check is nccl-allreduce');
  if (
    (chart.dcgm?.service ?? chart.dcgm?.diagLevel) &&
    !checks.some(({ container }) => runs(container, 'dcgm-diag'))
  )
    warn(['dcgm'], 'sets a service or a level to no effect, as no check is dcgm-diag');
  if (!checks.some(({ defaultEnabled }) => defaultEnabled))
    warn(['initContainers'], 'has no check that is on by default, so only annotated pods are checked');
  return checks;
}

function imageName({ repository, tag }: NonNullable<CheckValues['image']>, { global }: Given): string {
  const hasOwnTag = /[:@][^/]*$/.test(repository);
  const chosen = [tag, hasOwnTag ? undefined : global.image?.tag].find(Boolean);
  if (chosen === undefined) return hasOwnTag ? repository : `${repository}:latest`;
  return `${repository}${chosen.startsWith('@') ? '' : ':'}${chosen}`;
}

function runs({ name, image, command = [], args = [] }: Template, check: string): boolean {
  return [name, image, ...command, ...args].some((part) => part.includes(check));
}

/** Earlier charts set these in a `dcgm` block, later ones on the container. */
function dcgmVariables({ chart, global }: Given): Variables {
  const [shared, own] = [global.dcgm?.service, chart.dcgm?.service];
  const endpoint = shared?.endpoint ?? own?.endpoint ?? defaults.dcgmEndpoint;
  return [
    { name: 'DCGM_HOSTENGINE_ADDR', value: `${endpoint}:${shared?.port ?? own?.port ?? defaults.dcgmPort}` },
    { name: 'DCGM_DIAG_LEVEL', value: String(chart.dcgm?.diagLevel ?? 2) },
  ];
}

function overridden(variables: Variables, overrides: Variables): Variables {
  return [...variables.filter(({ name }) => !overrides.some((other) => other.name === name)), ...overrides];
}
