import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, transform, type Plugin } from 'esbuild';

/**
 * ncc keeps unused code, and every run would pay to parse it. So esbuild takes in these ES module
 * packages, less what we do not call, while it strips our types. ncc bundles the rest.
 */
const pruned = new Set(['@actions/core', 'js-yaml', 'valibot']);

/** Fastify loads these only for its logger, its schemas and `inject`, and aicrd uses none of them. */
const unusedByFastify = [
  'pino',
  'light-my-request',
  '@fastify/ajv-compiler',
  '@fastify/fast-json-stringify-compiler',
];

const prune: Plugin = {
  name: 'prune',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === 'entry-point' || pruned.has(path) ? undefined : { path, external: true },
    );
    // Unless they are dropped when unused, these load an HTTP client and child_process into every action.
    onResolve({ filter: /^\.\/(oidc-utils|platform|summary)\.js$/ }, ({ path, resolveDir }) =>
      /@actions[\\/]core/.test(resolveDir) ? { path: join(resolveDir, path), sideEffects: false } : undefined,
    );
    // js-yaml builds its schemas and its writer's patterns on import. Marked as pure, the unused ones go.
    onLoad({ filter: /js-yaml\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /^(var \S+ = )(.*|.*[[{(]\n(?:[\t}].*\n)*?[\]})]+);$/gm,
        (all, start: string, value: string) =>
          /[(`]|\.\.\./.test(value) ? `${start}/* @__PURE__ */ (() => (${value}))();` : all,
      ),
    }));
  },
};

export interface Bundle {
  /** `index.js`, and chunks that load when an `import()` asks for them. */
  chunks: Record<string, string | Buffer>;
  /** The files that went into them. */
  sources: string[];
}

/** src/main.ts as CommonJS. */
export async function bundle(root: string): Promise<Bundle> {
  const staging = mkdtempSync(join(root, '.build-'));
  const start = process.cwd();
  try {
    const { metafile } = await build({
      absWorkingDir: root,
      metafile: true,
      entryPoints: ['src/main.ts'],
      outdir: staging,
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      // Rewritten as `new RegExp` this early, valibot's unused patterns would stay and be built on import.
      supported: { 'regexp-unicode-property-escapes': true },
      plugins: [prune],
    });
    // ncc numbers modules by their paths from the working directory, which must be the same in every build.
    process.chdir(staging);
    const ncc = createRequire(import.meta.url)('@vercel/ncc');
    const { code, assets, stats } = await ncc(join(staging, 'main.js'), {
      esm: false,
      cache: false,
      quiet: true,
      externals: unusedByFastify,
      // Only for ncc's own wrappers. V8 compiles a `(function` in one pass, but reads an arrow twice.
      target: 'es5',
    });

    const files: Record<string, string | Buffer> = { 'index.js': await compact(code) };
    for (const [name, { source }] of Object.entries<{ source: string | Buffer }>(assets))
      files[name] = name.endsWith('.js') ? await compact(source.toString()) : source;
    const sources = [
      ...Object.values(metafile.outputs).flatMap(({ inputs }) =>
        Object.keys(inputs).map((path) => join(root, path)),
      ),
      ...[...stats.compilation.modules].flatMap(({ resource }) => resource ?? []),
    ];
    return { chunks: { ...files, 'package.json': '{ "type": "commonjs" }\n' }, sources };
  } finally {
    process.chdir(start);
    rmSync(staging, { recursive: true, force: true });
  }
}

/** The executable, which starts the CLI in `chunks` through the code cache. */
export async function launcher(root: string, chunks: Record<string, string | Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for (const name of Object.keys(chunks).sort()) hash.update(name).update(chunks[name]);
  const contents = `import { requireCached } from './src/cli/code-cache.ts';
    requireCached({ folder: __dirname + '/chunks', id: '${hash.digest('hex')}', require }).cli();`;
  const { outputFiles } = await build({
    absWorkingDir: root,
    stdin: { contents, resolveDir: root },
    banner: { js: '#!/usr/bin/env node' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    write: false,
  });
  return outputFiles[0].text;
}

/** Short names save a few percent of a run with no code cache, but make a stack trace hard to read. */
async function compact(source: string): Promise<string> {
  const options = {
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: !process.env.AICR_KEEP_NAMES,
    legalComments: 'none',
    target: 'node20',
  } as const;
  return (await transform(source, options)).code;
}
