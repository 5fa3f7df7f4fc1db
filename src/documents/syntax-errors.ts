import type { YAMLException } from 'js-yaml';
import { invalid, type AicrError } from '../core/errors.ts';
import { maxNesting } from './limits.ts';

/** Restates the parser's complaint with the likely mend. It quotes no content: the file may hold secrets. */
export function explainSyntaxError(error: YAMLException, text: string, file: string): AicrError {
  const lines = text.split('\n');
  const index = Math.min(error.mark?.line ?? 0, lines.length - 1);
  const refuse = (problem: string, remedy: string, lineIndex = index): AicrError =>
    invalid(problem, { at: { file, line: lineIndex + 1 }, remedy });

  if (error.reason.includes('maxDepth')) {
    return refuse(`the document nests beyond the limit of ${maxNesting} levels`, 'Flatten it.');
  }
  const conflict = lines.findIndex((line) => line.startsWith('<<<<<<< '));
  if (conflict >= 0) return refuse('the file has a Git conflict marker', 'Resolve the conflict.', conflict);
  const fence = lines.findIndex((line) => line.startsWith('```'));
  if (fence >= 0) return refuse('the file has a Markdown code fence', 'Remove the lines with ```.', fence);
  const pasted = lines.findIndex((line) => /^ *\u00A0|:\u00A0/.test(line));
  if (pasted >= 0)
    return refuse('a no-break space stands where a space belongs', 'Retype the spaces.', pasted);
  const comment = lines.findIndex((line) => /^\s*\/[/*]/.test(line));
  if (comment >= 0 && comment <= index && /^\s*[/{[]/.test(text))
    return refuse('JSON has no comments', 'Remove it, or start it with "#".', comment);
  if (/^\s*[{[]/.test(text)) {
    return refuse(
      `not valid JSON (${error.reason})`,
      'Look for a missing comma, quote or bracket, or a cut-off file.',
    );
  }
  const line = lines[index] ?? '';
  if (/^ *\t/.test(line)) return refuse('a tab is used for indentation', 'Indent with spaces.');
  if (/:\s+[>|!][=\s]*\S/.test(line)) {
    return refuse('a value starts with a character that YAML reserves', 'Quote it, as in ">= 1.32".');
  }
  return refuse(
    `not valid YAML (${error.reason})`,
    'Check the indentation and the quotes on this line and the one before.',
  );
}
