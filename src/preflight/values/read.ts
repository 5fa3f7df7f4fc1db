import { invalid } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { parseDocument } from '../../documents/parse.ts';
import { readText, type ReadOptions, type TextSource } from '../../documents/read.ts';
import { checksOf } from './checks.ts';
import type { PreflightConfig } from './config.ts';
import { defaults } from './defaults.ts';
import { checkDeployment } from './deployment.ts';
import { coordinationOf, discoveryOf } from './gang.ts';
import type { Given } from './given.ts';
import { givenIn } from './layout.ts';

export interface ValuesOptions extends ReadOptions {
  log: Logger;
  /** The image of this product. With it, values that list no checks get the quick check. */
  image?: string;
}

/** Reads NVSentinel's Helm values for preflight. With no location, everything has its default. */
export async function readPreflightConfig(
  location: string | undefined,
  options: ValuesOptions,
): Promise<PreflightConfig> {
  const source = location === undefined ? { file: 'defaults', text: '' } : await readText(location, options);
  return parsePreflightConfig(source, options);
}

export function parsePreflightConfig(
  { file, text }: TextSource,
  { log, image }: ValuesOptions,
): PreflightConfig {
  if (image !== undefined && !/^[a-z\d[][\w.:/@[\]-]*$/i.test(image))
    throw invalid(`"${image}" cannot be an image`, {
      remedy: 'Give one such as registry.example.com/aicr:1.0.',
    });
  const given = givenIn(parseDocument(text, file, { dialect: 'helm' }), log);
  const { chart, global } = given;
  if (chart.gpuResourceNames?.length === 0)
    given.refuse(
      ['gpuResourceNames'],
      'is empty, so no pod would be checked',
      'Add a name, or remove the key.',
    );
  const older = chart.dcgm?.processingStrategy;
  if (older && chart.processingStrategy && older !== chart.processingStrategy)
    given.warn(['dcgm', 'processingStrategy'], 'has no effect beside processingStrategy');
  checkDeployment(given);
  const checks = checksOf(given, image);
  return {
    checks,
    placement: chart.initContainerPlacement ?? 'append',
    gpuResourceNames: chart.gpuResourceNames ?? defaults.gpuResourceNames,
    networkResourceNames: chart.networkResourceNames ?? defaults.networkResourceNames,
    envPatterns: patternsOf(given, 'ncclEnvPatterns'),
    mountPatterns: patternsOf(given, 'volumeMountPatterns'),
    connectorSocket: chart.connectorSocket ?? defaults.connectorSocket,
    processingStrategy: chart.processingStrategy ?? older ?? 'EXECUTE_REMEDIATION',
    imagePullSecrets: chart.imagePullSecrets?.length
      ? chart.imagePullSecrets
      : (global.imagePullSecrets ?? []),
    gangDiscovery: discoveryOf(given),
    gangCoordination: coordinationOf(given, checks),
    values: { global, preflight: chart },
  };
}

function patternsOf({ chart, refuse }: Given, key: 'ncclEnvPatterns' | 'volumeMountPatterns'): RegExp[] {
  return (chart[key] ?? defaults[key]).map((glob, index) => {
    // The schema admits no other character that means something in a regular expression.
    const source = glob.replaceAll('.', '\\.').replaceAll('?', '.').replace(/\*+/g, '.*');
    try {
      return new RegExp(`^${source}$`);
    } catch {
      return refuse([key, index], 'has a range that runs backwards', 'Write it as in [a-z].');
    }
  });
}
