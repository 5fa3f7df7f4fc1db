import { options } from '../../commands/bundle.ts';
import type { Option } from '../../commands/options.ts';
import { longName } from '../../commands/parse-options.ts';
import { bundleOptions } from '../../commands/shared-options.ts';

/**
 * The query parameters of `POST /v1/bundle`, by their names in the URL: the options of `aicr bundle`
 * that shape a bundle, less the one that reads a file. A `list` may be repeated.
 */
export const bundleParameters: Readonly<Record<string, Option>> = Object.fromEntries(
  Object.entries<Option>({ deployer: options.deployer, ...bundleOptions, nodes: options.nodes })
    .filter(([key]) => key !== 'setFile')
    .map(([key, option]) => [longName(key), option]),
);
