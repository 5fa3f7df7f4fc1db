import { toYaml } from '../../documents/serialize.ts';
import { webhookManifests } from '../../preflight/manifests/manifests.ts';
import { readPreflightConfig } from '../../preflight/values/read.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import type { options } from '../preflight-manifests.ts';

export async function executePreflightManifests(
  { values, image, namespace }: OptionValues<typeof options>,
  { log, signal }: Context,
): Promise<Outcome> {
  const config = await readPreflightConfig(values, { log, signal, image });
  const manifests = webhookManifests(config, { namespace, image });
  return { stdout: manifests.map((manifest) => toYaml(manifest)).join('---\n'), outputs: {} };
}
