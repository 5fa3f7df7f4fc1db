import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readTree, repositoryRoot } from '../support/files.ts';
import { productRoot } from '../support/product.ts';

/** What the Dockerfile adds to its base, over this machine's Node. */
export function imageContents() {
  const dockerfile = readFileSync(join(repositoryRoot, 'Dockerfile'), 'utf8');
  const instructions = (name) =>
    [...dockerfile.matchAll(new RegExp(`^${name} (?:--\\S+ )?(.+)`, 'gm'))].map((match) => match[1]);
  const files = {};
  for (const [from, to] of instructions('COPY').map((line) => line.split(' '))) {
    const path = join(from.startsWith('dist/') ? productRoot : repositoryRoot, from);
    const tree = from.endsWith('/') ? readTree(path) : { '': readFileSync(path, 'utf8') };
    for (const [name, content] of Object.entries(tree)) files[to + name] = content;
  }
  const config = {
    Env: instructions('ENV').map((line) => line.replace('$PATH', `${dirname(process.execPath)}:/bin`)),
    User: instructions('USER')[0],
    WorkingDir: instructions('WORKDIR')[0],
    Entrypoint: JSON.parse(instructions('ENTRYPOINT')[0]),
  };
  return { files, programs: [process.execPath], config };
}
