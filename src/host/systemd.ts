import { typeScalar } from '../documents/scalars.ts';
import type { Scalar } from '../documents/value.ts';
import { redacted, redactText, redactValue } from './redact.ts';
import { parseWideProperty } from './systemd-numbers.ts';

export const recordedUnits = ['containerd.service', 'docker.service', 'kubelet.service'];

const droppedProperty = /^(?:AllowedCPUs|AllowedMemoryNodes|Asserts|BPFProgram|BusName|Id)$|Credential/;

/** Choices of which `yes` or `no` is only one, and free text. */
const textProperty =
  /^(?:ProtectHome|ProtectSystem|Restart|RuntimeDirectoryPreserve|PrivatePIDs|PrivateBPF|Description|StatusText|\w+Ex)$/;

const listProperty = new RegExp(
  `^(?:${[
    'After|Before|Requires|Requisite|Wants|BindsTo|Upholds|Conflicts|Triggers|OnFailure|OnSuccess',
    '\\w+(?:[a-z]By|[a-z]Of|Paths|Controllers|Images|MountsFor|DirectorySymlink|PropagatedFrom)|Propagates\\w+To',
    'Names|Documentation|Markers|Refs|CanClean|ActivationDetails|SupplementaryGroups|(?:Pass|Unset)Environment',
    '(?:Cache|Configuration|Logs|Runtime|State)Directory|ExtensionDirectories|ExecSearchPath|TemporaryFileSystem',
    'DeviceAllow|IPAddress(?:Allow|Deny)|IP\\w+FilterPath|SocketBind\\w+|SystemCallArchitectures|Log(?:ExtraFields|FilterPatterns)',
  ].join('|')})$`,
);

/**
 * Reads what `systemctl show --all` prints for one unit in UTC, into the types that D-Bus has and
 * AICR stores: booleans, 64-bit integers, and text for the rest, with lists as `[a b]`.
 */
export function parseUnitProperties(text: string): Record<string, Scalar> {
  // A list of structures, such as ExecStartPre, prints a line for each.
  const printed = new Map<string, string[]>();
  for (const line of withCommandsOnOneLine(text).split(/\r?\n/)) {
    const [, name, value = ''] = /^([A-Z]\w*)=(.*)$/s.exec(line) ?? [];
    if (!name || droppedProperty.test(name) || value === '[unprintable]') continue;
    if (!printed.has(name)) printed.set(name, []);
    printed.get(name)?.push(value);
  }
  return Object.fromEntries([...printed].map(([name, values]) => [name, readProperty(name, values)]));
}

/** Line breaks in arguments are printed raw, and a script's `TOKEN=x` would pass for a property. */
function withCommandsOnOneLine(text: string): string {
  return text.replace(/^Exec\w+=\{ path=[^]*?(?: ; start_time=|(?![^]))/gm, (command) =>
    command.endsWith(' ; start_time=') ? command.replace(/\r?\n/g, ' ') : command,
  );
}

function readProperty(name: string, values: string[]): Scalar {
  const text = values.join(' ');
  if (name === 'Environment') return list(assignmentsOf(text).map(redactAssignment));
  if (name === 'EnvironmentFiles') return list(values.filter(Boolean).map(readEnvironmentFile));
  if (/^Exec(?:Condition|Start|Reload|Stop)/.test(name)) return list(values.filter(Boolean).map(readCommand));
  if (name === 'StandardInputData') return text ? redacted : '[]';
  if (listProperty.test(name)) return list(wordsOf(text).map(redactText));
  const wide = parseWideProperty(name, text);
  if (wide !== undefined) return typeScalar(String(wide), 'plain');
  if ((text === 'yes' || text === 'no') && !textProperty.test(name)) return text === 'yes';
  if (/(?:UMask|Mode)$/.test(name) && /^[0-7]{4}$/.test(text)) return String(parseInt(text, 8));
  if ((name === 'UID' || name === 'GID') && text === '[not set]') return String(2 ** 32 - 1);
  return redactText(text);
}

function list(items: string[]): string {
  return `[${items.join(' ')}]`;
}

/** systemd puts an item with a space or a shell character in double quotes. */
function wordsOf(text: string): string[] {
  return [...text.matchAll(/"((?:[^"\\]|\\.)*)"(?!\S)|\S+/g)].map(
    ([word, quoted]) => quoted?.replace(/\\([$"\\`])/g, '$1') ?? word,
  );
}

/** Older releases quote nothing, so a word that assigns nothing is the rest of the value before it. */
function assignmentsOf(text: string): string[] {
  const assignments: string[] = [];
  for (const word of wordsOf(text)) {
    const previous = /^\w+=/.test(word) ? undefined : assignments.pop();
    assignments.push(previous === undefined ? word : `${previous} ${word}`);
  }
  return assignments;
}

function redactAssignment(assignment: string): string {
  const [, name, value = ''] = /^(\w+)=(.*)$/s.exec(assignment) ?? [];
  return name ? `${name}=${redactValue(name, value)}` : redactText(assignment);
}

function readEnvironmentFile(text: string): string {
  return list([text.replace(/\(ignore_errors=(yes|no)\)$/, (_, answer) => String(answer === 'yes'))]);
}

/** Keeps the path, the arguments and the flags; the times and status of the last run are not configuration. */
function readCommand(text: string): string {
  const [, path, args = '', ignoresErrors, flags = ''] =
    /^\{ path=((?:(?! ; argv).)*) ; argv\[\]=(.*) ; (?:ignore_errors=(yes|no)|flags=([^;]*)) ; start_time=/s.exec(
      text,
    ) ?? [];
  if (path === undefined) return list([redactText(text)]);
  return list([
    path,
    list([redactText(args)]),
    ignoresErrors ? String(ignoresErrors === 'yes') : list([flags]),
  ]);
}
