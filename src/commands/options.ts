interface OptionTypes {
  string: string;
  boolean: boolean;
  /** Whole and not negative. */
  integer: number;
  /** Written `90s` or `1h30m`; held as milliseconds. */
  duration: number;
  /** A repeatable flag, or an input with one item on each line. */
  list: string[];
}

/** The flag and the action input are the table's key in kebab case: `hostRoot` is `--host-root`. */
export interface Option {
  type: keyof OptionTypes;
  description: string;
  /** Stands for the value in help: `FILE`. */
  placeholder?: string;
  short?: string;
  /** Other long names, as flags only. */
  aliases?: readonly string[];
  /** Read by the CLI when the flag is absent. */
  env?: string;
  required?: true;
  /** Written as a user would write it. */
  default?: string;
  /** Replaces `default` in an action, which has no use for standard output. */
  actionDefault?: string;
  /** Matched in any letter case. */
  choices?: readonly string[];
  /** A list whose items are also split at commas. */
  commaSeparated?: true;
  /**
   * The CLI also takes it with no flag. Arguments fill such options in the table's order,
   * and a list takes all that remain. To an action it is an input like any other.
   */
  positional?: true;
  /** Empty text is a value, where otherwise it counts as not given. An action needs `actionDefault` to tell. */
  allowsEmpty?: true;
  /** A boolean that is undefined when absent, so that a given `false` can overrule another source. */
  staysUnset?: true;
}

export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<O extends Option> = O extends { choices: readonly (infer Choice)[] }
  ? O['type'] extends 'list'
    ? Choice[]
    : Choice
  : OptionTypes[O['type']];

type AlwaysSet =
  { required: true } | { default: string } | { type: 'boolean' | 'list'; staysUnset?: undefined };

/** An absent boolean is false and an absent list is empty. */
export type OptionValues<Table extends OptionTable> = {
  [Key in keyof Table]: Table[Key] extends AlwaysSet ? ValueOf<Table[Key]> : ValueOf<Table[Key]> | undefined;
};
