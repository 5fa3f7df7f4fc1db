import { join } from 'node:path';
import ts from 'typescript';

/**
 * What src/index.ts exports, and every type of ours that it reaches, as one line for each parameter,
 * property and member of a union. So a new option or member adds a line and changes none.
 */
export function libraryFacts(root: string): string[] {
  const entry = join(root, 'src/index.ts');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram([entry], ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const checker = program.getTypeChecker();
  const facts: string[] = [];
  const named = new Map<ts.Type, string>();

  const isOurs = (symbol?: ts.Symbol): boolean =>
    symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes('/node_modules/')) ?? false;

  function nameOf(type: ts.Type): string | undefined {
    const symbol = type.aliasSymbol ?? (type.isClassOrInterface() ? type.symbol : undefined);
    return isOurs(symbol) && !type.aliasTypeArguments ? symbol.name : undefined;
  }

  function refer(path: string, type: ts.Type, within: ts.Type[]): void {
    const name = nameOf(type);
    if (name) {
      named.set(type, name);
      facts.push(`${path}: ${name}`);
    } else if (!within.includes(type)) expand(path, type, [...within, type]);
  }

  function expand(path: string, type: ts.Type, within: ts.Type[]): void {
    if (type.isUnionOrIntersection()) {
      for (const member of membersOf(type)) refer(path, member, within);
    } else if (checker.isArrayType(type)) {
      refer(`${path}[]`, checker.getTypeArguments(type)[0], within);
    } else if (!(type.flags & ts.TypeFlags.Object)) {
      facts.push(`${path}: ${checker.typeToString(type)}`);
    } else if (checker.isTupleType(type) || (!isOurs(type.symbol) && !type.symbol?.name.startsWith('__'))) {
      const name = type.symbol?.name ?? 'tuple';
      facts.push(`${path}: ${name}`);
      // A schema's arguments are its whole implementation.
      if (/^(tuple|Promise|(Readonly)?(Map|Set)|(Async)?(Iterable|Generator))$/.test(name))
        checker
          .getTypeArguments(type)
          .forEach((argument, index) => refer(`${path}<${index}>`, argument, within));
    } else expandObject(path, type, within);
  }

  /** `Severity | undefined` keeps the name, where its members alone would lose it. */
  function membersOf(type: ts.UnionOrIntersectionType): readonly ts.Type[] {
    const defined = checker.getNonNullableType(type);
    if (defined === type || !nameOf(defined)) return type.types;
    return [
      defined,
      ...type.types.filter(({ flags }) => flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)),
    ];
  }

  function expandObject(path: string, type: ts.Type, within: ts.Type[]): void {
    const member = (name: string, symbol: ts.Symbol, optional: boolean): void => {
      const start = facts.length;
      refer(name, checker.getTypeOfSymbol(symbol), within);
      if (optional) facts.push(...facts.splice(start).filter((fact) => fact !== `${name}: undefined`));
    };
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const optional = signature.parameters.map(({ valueDeclaration }) =>
        checker.isOptionalParameter(valueDeclaration),
      );
      facts.push(`${path}() needs ${optional.filter((is) => !is).length}`);
      signature.parameters.forEach((parameter, index) =>
        member(`${path}(${index})`, parameter, optional[index]),
      );
      refer(`${path}()`, signature.getReturnType(), within);
    }
    for (const { type: value } of checker.getIndexInfosOfType(type)) refer(`${path}[key]`, value, within);
    for (const property of type.getProperties()) {
      if (property.declarations && !isOurs(property)) continue;
      const optional = (property.flags & ts.SymbolFlags.Optional) !== 0;
      member(`${path}.${property.name}${optional ? '?' : ''}`, property, optional);
    }
  }

  for (const exported of checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(entry)),
  )) {
    const symbol = checker.getAliasedSymbol(exported);
    if (symbol.flags & ts.SymbolFlags.Value)
      refer(`export ${exported.name}`, checker.getTypeOfSymbol(symbol), []);
    else refer(`export type ${exported.name}`, checker.getDeclaredTypeOfSymbol(symbol), []);
  }
  // The map grows as it is walked.
  for (const [type, name] of named) expand(`type ${name}`, type, [type]);
  return facts;
}
