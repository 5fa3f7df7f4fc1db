import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { serialize, toJson } from '../../../src/documents/serialize.ts';
import { isMap } from '../../../src/documents/value.ts';
import { loadCatalog } from '../../../src/recipe/catalog/load.ts';
import { hydrateRecipe } from '../../../src/recipe/query/hydrate.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { resolveRecipe } from '../../../src/recipe/resolve.ts';
import { mergeAllValues } from '../../../src/recipe/values.ts';
import { check } from '../../support/property.ts';
import { layeredCatalog, layeredFiles, snapshotOf } from './support.ts';

const some = (fields) => fc.record(fields, { requiredKeys: [] });
const criteria = some({ service: fc.constant('eks'), intent: fc.constantFrom('training', 'inference') });
const scalar = fc.constantFrom(1, 2, null, ['x']);
const values = some({
  a: fc.oneof(scalar, some({ x: scalar, y: fc.oneof(scalar, some({ z: scalar })) })),
  b: scalar,
});

const mixins = {
  ubuntu: { constraints: [{ name: 'OS.release.ID', value: 'ubuntu' }] },
  east: { componentRefs: [{ name: 'app', namespace: 'east', overrides: { east: true } }] },
  west: { componentRefs: [{ name: 'app', namespace: 'west', dependencyRefs: ['extra'] }, { name: 'extra' }] },
};
const overlay = fc.record({
  parent: fc.nat(),
  criteria,
  mixins: fc.shuffledSubarray(Object.keys(mixins)),
  floor: fc.integer({ min: 28, max: 34 }),
  overrides: values,
  check: fc.constantFrom('operator-health', 'expected-resources'),
});
const catalogs = fc.array(overlay, { minLength: 2, maxLength: 6 }).map((drawn) => {
  const specs = drawn.map(({ parent, floor, overrides, check: name, ...spec }, index) => [
    `o${index}`,
    {
      ...spec,
      base: parent % (index + 1) ? `o${(parent % (index + 1)) - 1}` : 'base',
      constraints: [{ name: 'K8s.server.version', value: `>= 1.${floor}` }],
      componentRefs: [{ name: 'app', overrides }],
      validation: { deployment: { checks: [name] } },
    },
  ]);
  const registry = [{ name: 'app', mixinSafeOverridePaths: ['east'] }];
  return layeredFiles({ overlays: Object.fromEntries(specs), mixins, registry });
});
const snapshots = fc.constantFrom(
  undefined,
  ...['ubuntu', 'rhel'].map((ID) =>
    snapshotOf({ 'K8s server': { version: '1.32.0' }, 'OS release': { ID } }),
  ),
);
const request = fc.tuple(criteria, snapshots);

const answer = (catalog, [stated, snapshot]) => {
  const { recipe, uncovered } = resolveRecipe(stated, catalog, snapshot);
  return { recipe, uncovered, hydrated: hydrateRecipe(recipe, catalog) };
};

function scribbleOn(value) {
  if (typeof value !== 'object' || value === null) return;
  Object.values(value).forEach(scribbleOn);
  if (Array.isArray(value)) value.push('scribble');
  else value.scribble = true;
}

describe('resolution', () => {
  it('does not depend on the names or order of the files', () => {
    const withShuffle = catalogs.chain((files) =>
      fc.tuple(fc.constant(files), fc.shuffledSubarray(files, { minLength: files.length })),
    );
    check(
      fc.property(withShuffle, request, ([files, shuffled], asked) => {
        const renamed = shuffled.map(([path, source], at) => [
          path.replace(/\/(?!base)\w+/, `/${at}`),
          source,
        ]);
        expect(toJson(answer(loadCatalog(new Map(renamed)), asked))).toBe(
          toJson(answer(loadCatalog(new Map(files)), asked)),
        );
      }),
      60,
    );
  });

  it('does not depend on earlier calls, or on what their callers did with the results', () => {
    check(
      fc.property(
        catalogs,
        fc.array(request, { minLength: 1, maxLength: 4 }),
        request,
        (files, earlier, asked) => {
          const used = loadCatalog(new Map(files));
          for (const other of [...earlier, asked]) scribbleOn(answer(used, other));
          expect(toJson(answer(used, asked))).toBe(toJson(answer(loadCatalog(new Map(files)), asked)));
        },
      ),
      60,
    );
  });

  it('keeps the highest floor and every check of the overlays that it applies', () => {
    check(
      fc.property(catalogs, request, (files, asked) => {
        const catalog = loadCatalog(new Map(files));
        const { recipe } = answer(catalog, asked);
        const applied = recipe.metadata.appliedOverlays.slice(1).map((name) => catalog.overlays.get(name));
        // Every floor has two digits, so they sort as text.
        const floors = applied.map(({ constraints }) => constraints[0].value).sort();
        expect(recipe.constraints.find(({ name }) => name === 'K8s.server.version')?.value).toBe(
          floors.at(-1),
        );
        expect(new Set(recipe.validation?.deployment.checks)).toEqual(
          new Set(applied.flatMap(({ validation }) => validation.deployment.checks)),
        );
      }),
      60,
    );
  });

  it.each(['yaml', 'json'])('carries a null over any earlier values, through a recipe in %s', (format) => {
    check(
      fc.property(values, values, (stored, earlier) => {
        const valuesFile = 'components/app/values.yaml';
        const catalog = layeredCatalog({
          overlays: {
            base: { componentRefs: [{ name: 'app', valuesFile, overrides: earlier }] },
            last: { criteria: {}, componentRefs: [{ name: 'app', overrides: { a: { y: null }, b: null } }] },
          },
          files: { [valuesFile]: toJson(stored) },
        });
        const { recipe } = parseRecipe(serialize(resolveRecipe({}, catalog).recipe, format), 'r');
        expect(hydrateRecipe(recipe, catalog).components.app.values).toMatchObject({
          a: { y: null },
          b: null,
        });
      }),
      40,
    );
  });

  it('merges many layers of values as it would one after another', () => {
    const merge = (earlier, later) =>
      isMap(earlier) && isMap(later)
        ? {
            ...earlier,
            ...Object.fromEntries(
              Object.entries(later).map(([key, value]) => [key, merge(earlier[key], value)]),
            ),
          }
        : later;
    check(
      fc.property(fc.array(values), (layers) => {
        expect(mergeAllValues(layers)).toEqual(layers.reduce(merge, {}));
      }),
    );
  });

  it('looks up overlays a number of times that is linear in the length of a chain', () => {
    const lookupsFor = (length) => {
      const chain = Array.from({ length }, (_, at) => [
        `o${at}`,
        { base: at ? `o${at - 1}` : 'base', criteria: {} },
      ]);
      const catalog = layeredCatalog({ overlays: Object.fromEntries(chain) });
      const overlays = new Map(catalog.overlays);
      let lookups = 0;
      overlays.get = (name) => {
        lookups++;
        return catalog.overlays.get(name);
      };
      resolveRecipe({ platform: 'kubeflow' }, { ...catalog, overlays }, snapshotOf());
      return lookups;
    };
    expect(lookupsFor(200)).toBeLessThan(12 * lookupsFor(20));
  });
});

it('names the flag that an uncovered platform lacks', () => {
  const catalog = layeredCatalog({
    overlays: {
      eks: { criteria: { service: 'eks' } },
      flow: { criteria: { service: 'eks', os: 'ubuntu', platform: 'kubeflow' } },
    },
  });
  const messageFor = (stated) =>
    resolveRecipe({ service: 'eks', platform: 'kubeflow', ...stated }, catalog).uncovered.at(-1).message;
  expect(messageFor({})).toMatch(/platform kubeflow.* Add --os ubuntu\./);
  expect(messageFor({ os: 'rhel' })).not.toContain('Add');
});
