import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { globalOptions } from '../../src/cli/arguments.ts';
import { commands } from '../../src/commands/index.ts';
import type { OptionTable } from '../../src/commands/options.ts';
import { longName } from '../../src/commands/parse-options.ts';
import { exitCodes } from '../../src/core/errors.ts';
import { actions, actionYaml } from '../actions.ts';
import { composites, compositeYaml } from '../composites/index.ts';

export function cliFacts(): string[] {
  return [
    ...flagFacts('aicr', globalOptions),
    ...commands.flatMap(({ name, options }) => flagFacts(`aicr ${name}`, options)),
    ...Object.entries(exitCodes).map(([name, code]) => `exit ${code}: ${name}`),
  ];
}

export function flagFacts(program: string, table: OptionTable): string[] {
  const options = Object.entries(table).map(([key, option]) => ({ ...option, flag: `--${longName(key)}` }));
  return [
    requirements(
      program,
      options.filter(({ required }) => required).map(({ flag }) => flag),
    ),
    ...options
      .filter(({ positional }) => positional)
      .map(({ flag }, index) => `${program} argument ${index + 1}: ${flag}`),
    ...options.flatMap(
      ({ flag, type, default: value, short, aliases = [], env, choices = [], commaSeparated }) =>
        [
          value === undefined ? type : `${type} = ${value}`,
          short && `also -${short}`,
          ...aliases.map((alias) => `also --${alias}`),
          env && `also $${env}`,
          ...choices.map((choice) => `takes ${choice}`),
          commaSeparated && 'takes commas',
        ].flatMap((fact) => (fact ? `${program} ${flag}: ${fact}` : [])),
    ),
  ];
}

export function actionFacts(root: string): string[] {
  return [
    ...actions.map((action) => [action.folder, actionYaml(action)]),
    ...composites.map((composite) => [composite.folder, compositeYaml(composite)]),
    ['actions/setup', readFileSync(join(root, 'actions/setup/action.yml'), 'utf8')],
  ].flatMap(([folder, metadata]) => {
    const { inputs = {}, outputs = {} } = parse(metadata);
    const action = `action ${folder}`;
    const names = Object.keys(inputs);
    return [
      requirements(
        action,
        names.filter((name) => inputs[name].required),
      ),
      ...names.map(
        (name) => `${action} input ${name}${'default' in inputs[name] ? ` = ${inputs[name].default}` : ''}`,
      ),
      ...Object.keys(outputs).map((name) => `${action} output ${name}`),
    ];
  });
}

/** The variables that the source names, many of which stand for no flag. */
export function variableFacts(root: string): string[] {
  return readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.generated.ts'))
    .flatMap(
      (path) =>
        readFileSync(join(root, 'src', path), 'utf8').match(
          /(?<=\benv\.)[A-Z][A-Z_]+\b|\bAICR_[A-Z_]*[A-Z]\b/g,
        ) ?? [],
    )
    .map((name) => `variable ${name}`);
}

export function packageFacts(root: string): string[] {
  const { bin, exports, engines } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return [
    `package needs Node ${engines.node}`,
    ...Object.entries(bin).map(([name, path]) => `package bin ${name}: ${path}`),
    ...Object.keys(exports).map((path) => `package path ${path}`),
  ];
}

/** On one line, so that a new requirement is a change and no mere addition. */
function requirements(subject: string, names: string[]): string {
  return `${subject} requires: ${names.sort().join(' ') || 'nothing'}`;
}
