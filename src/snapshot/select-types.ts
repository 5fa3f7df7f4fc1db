import { invalid } from '../core/errors.ts';
import { suggest } from '../core/nearest.ts';
import { measurementTypes, optionalParts, type MeasurementType, type OptionalPart } from './snapshot.ts';

/** The types in `filter`, or all if it is empty, less those in `exclude`. */
export function selectTypes(filter: string[], exclude: string[]): MeasurementType[] {
  const wanted = typesNamed(filter, []);
  const unwanted = typesNamed(exclude, optionalParts);
  const types = measurementTypes.filter(
    (type) => (!wanted.length || wanted.includes(type)) && !unwanted.includes(type),
  );
  if (!types.length)
    throw invalid('no measurement type is left to collect', { remedy: 'Exclude fewer types.' });
  return types;
}

/** The parts of `K8s` that `exclude` names, which `selectTypes` passes over. */
export function excludedParts(exclude: string[]): OptionalPart[] {
  const unwanted = typesNamed(exclude, optionalParts);
  return optionalParts.filter((part) => unwanted.includes(part));
}

function typesNamed(names: string[], parts: readonly OptionalPart[]): string[] {
  const choices = [...measurementTypes, ...parts];
  return names.map((name) => {
    const type = choices.find((known) => known.toLowerCase() === name.trim().toLowerCase());
    if (!type) throw invalid(`unknown measurement type "${name}"`, { remedy: suggest(name, choices) });
    return type;
  });
}
