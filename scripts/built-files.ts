import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { actions, actionYaml, postStep } from './actions.ts';
import { bundle, launcher } from './bundle.ts';
import { bundledPackages } from './bundled-packages.ts';
import generate from './compile-catalog.ts';
import { composites, compositeYaml } from './composites/index.ts';
import { thirdPartyLicenses } from './licenses.ts';
import { referencePage } from './reference.ts';
import { sbom } from './sbom.ts';
import { schemaFiles } from './schemas.ts';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const executable = 'dist/aicr.cjs';
export const serverExecutable = 'dist/aicrd.cjs';

/** Every file that the build makes and Git holds, by its path in the repository. */
export async function builtFiles(): Promise<Map<string, string | Buffer>> {
  generate();
  const { chunks, sources } = await bundle(root);
  const files = new Map(Object.entries(chunks).map(([name, content]) => [`dist/chunks/${name}`, content]));
  files.set(executable, await launcher(root, chunks));
  files.set(serverExecutable, "#!/usr/bin/env node\nrequire('./chunks/index.js').daemon();\n");
  files.set('dist/bundle-worker.cjs', "require('./chunks/index.js').bundleWorker();\n");
  const packages = bundledPackages(sources);
  files.set('dist/licenses.txt', thirdPartyLicenses(packages));
  files.set('dist/sbom.cdx.json', sbom(packages));
  files.set('docs/reference.md', referencePage());
  for (const [path, schema] of schemaFiles()) files.set(path, schema);
  files.set(postStep.entry, postStep.source);
  for (const action of actions) {
    files.set(action.entry, `require('../chunks/index.js').action('${action.command.name}');\n`);
    files.set(posix.join(action.folder, 'action.yml'), actionYaml(action));
  }
  for (const composite of composites) files.set(`${composite.folder}/action.yml`, compositeYaml(composite));
  return files;
}
