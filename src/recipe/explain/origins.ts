import type { Position } from '../../core/errors.ts';
import { getEntry, valueAt, type Path, type Value } from '../../documents/value.ts';
import type { Catalog, ComponentLayer } from '../catalog/catalog.ts';
import { completeComponent } from '../components.ts';
import { tighten } from '../constraints/tighten.ts';
import type { ChosenLayers } from '../layers.ts';
import type { ComponentRef, Constraint } from '../recipe.ts';
import { registryPlaceOf } from '../registry.ts';
import { valuesFilesOf } from '../values.ts';

/** What one layer said of a value. */
export interface Origin extends Position {
  kind: 'registry' | 'values' | 'overlay' | 'mixin';
  /** The overlay's or mixin's; otherwise the component's. */
  name: string;
  value: Value;
  /** `combined`: the result is made of this and others. */
  outcome: 'won' | 'lost' | 'combined';
}

type Statement = Omit<Origin, 'outcome'>;

const registryFields: Record<ComponentRef['type'], Record<string, Path>> = {
  Helm: {
    namespace: ['helm', 'defaultNamespace'],
    chart: ['helm', 'defaultChart'],
    source: ['helm', 'defaultRepository'],
    version: ['helm', 'defaultVersion'],
    type: ['helm'],
  },
  Kustomize: {
    source: ['kustomize', 'defaultSource'],
    tag: ['kustomize', 'defaultTag'],
    path: ['kustomize', 'defaultPath'],
    type: ['kustomize'],
  },
};

/** The layers that set `path` in a component's values, lowest precedence first. */
export function valueOrigins(
  component: ComponentRef,
  path: Path,
  chosen: ChosenLayers,
  catalog: Catalog,
): Origin[] {
  const inFiles = valuesFilesOf(component, catalog).flatMap((file): Statement[] => {
    const value = valueAt(catalog.values(file), path);
    return value === undefined
      ? []
      : [{ kind: 'values', name: component.name, ...catalog.locate(file, path), value }];
  });
  const inLayers = statementsOf(component, ['overrides', ...path], chosen, catalog, ({ overrides }) =>
    valueAt(overrides, path),
  );
  return lastWins([...inFiles, ...inLayers]);
}

/** The layers that set a field of a component, such as `version`. */
export function fieldOrigins(
  component: ComponentRef,
  field: string,
  chosen: ChosenLayers,
  catalog: Catalog,
): Origin[] {
  const inLayers = statementsOf(component, [field], chosen, catalog, (layer) => fieldOf(layer, field));
  if (field === 'name') return combined(inLayers, 0);
  if (field === 'dependencyRefs')
    return combined(
      inLayers,
      inLayers.findLastIndex(({ kind }) => kind === 'overlay'),
    );

  const { name, type } = component;
  const entry = catalog.registry.get(name);
  const place = getEntry(registryFields[type], field);
  const value =
    entry && fieldOf(completeComponent(field === 'type' ? { name } : { name, type }, entry), field);
  if (!place || value === undefined) return lastWins(inLayers);
  const at = registryPlaceOf(name, place, catalog.registry);
  return lastWins([{ kind: 'registry', name, ...catalog.locate(at.path, at.field), value }, ...inLayers]);
}

/** The layers that constrain a reading. A later one need not win: bounds only tighten. */
export function constraintOrigins(name: string, chosen: ChosenLayers, catalog: Catalog): Origin[] {
  const statements: Statement[] = [];
  let held: Constraint | undefined;
  let holders = new Set<Statement>();
  for (const { kind, layer } of chosen.layers) {
    const index = layer.constraints.findIndex((constraint) => constraint.name === name);
    const later = layer.constraints[index];
    if (!later) continue;
    const at = catalog.locate(layer.path, ['spec', 'constraints', index, 'value']);
    const statement = { kind, name: layer.name, ...at, value: later.value };
    statements.push(statement);
    const result = held ? tighten(held, later) : later;
    if (result === later) holders = new Set([statement]);
    else if (result !== held) holders.add(statement);
    held = result;
  }
  const outcome = holders.size > 1 ? 'combined' : 'won';
  return statements.map((statement) => ({
    ...statement,
    outcome: holders.has(statement) ? outcome : 'lost',
  }));
}

function statementsOf(
  { name }: ComponentRef,
  field: Path,
  chosen: ChosenLayers,
  catalog: Catalog,
  read: (component: ComponentLayer) => Value | undefined,
): Statement[] {
  return chosen.layers.flatMap(({ kind, layer }) =>
    layer.componentRefs.flatMap((component, index) => {
      const value = component.name === name ? read(component) : undefined;
      if (value === undefined) return [];
      return {
        kind,
        name: layer.name,
        ...catalog.locate(layer.path, ['spec', 'componentRefs', index, ...field]),
        value,
      };
    }),
  );
}

/** An empty field sets nothing. */
function fieldOf(component: ComponentLayer, field: string): Value | undefined {
  const { name, type, source, namespace, chart, version, tag, path, dependencyRefs } = component;
  const value = getEntry({ name, type, source, namespace, chart, version, tag, path, dependencyRefs }, field);
  return value?.length ? value : undefined;
}

function lastWins(statements: Statement[]): Origin[] {
  return combined(statements, statements.length - 1);
}

/** Those from `first` on make up the result. */
function combined(statements: Statement[], first: number): Origin[] {
  const outcome = statements.length - Math.max(first, 0) > 1 ? 'combined' : 'won';
  return statements.map((statement, at) => ({ ...statement, outcome: at < first ? 'lost' : outcome }));
}
