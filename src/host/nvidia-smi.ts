import { XMLParser } from 'fast-xml-parser';
import { invalid, messageOf } from '../core/errors.ts';
import { entryAt, isMap } from '../documents/value.ts';

/** An XML element as a map of its children, with attributes under `@name`. */
export type SmiElement = Record<string, unknown>;

export interface SmiGpu {
  busId?: string;
  /** nvidia-smi still lists the GPU, but it has fallen off the bus or needs a reset. */
  lost: boolean;
  /** The whole `<gpu>` element, less its processes and clock table. Read it with `textAt` and `elementsAt`. */
  element: SmiElement;
}

export interface SmiLog {
  driverVersion?: string;
  cudaVersion?: string;
  attachedGpus?: number;
  gpus: SmiGpu[];
}

const lostAnswers = /GPU is lost|GPU requires reset|Unable to determine/i;

/**
 * Reads the output of `nvidia-smi -q -x`, of any DTD version. Text around the XML is ignored.
 * Parsing is most of a short run, so a caller may name sections that it does not read.
 */
export function parseNvidiaSmi(text: string, unneeded: readonly string[] = []): SmiLog {
  const log = parseLog(text, unneeded);
  const [driverVersion, cudaVersion] = [textAt(log, 'driver_version'), textAt(log, 'cuda_version')];
  const attached = textAt(log, 'attached_gpus') ?? '';
  const attachedGpus = /^\d+$/.test(attached) ? Number(attached) : undefined;
  const gpus = elementsAt(log, 'gpu').map((element) => ({
    busId: textAt(element, '@id'),
    lost: isLost(element),
    element,
  }));
  if (!gpus.length && attachedGpus !== 0)
    throw invalid('nvidia-smi neither lists a GPU nor says that there is none');
  return { driverVersion, cudaVersion, attachedGpus, gpus };
}

/** The text at a path such as `mig_mode/current_mig`, unless it is absent or empty. */
export function textAt(element: SmiElement, path: string): string | undefined {
  const value = entryAt(element, path.split('/'));
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function elementsAt(element: SmiElement, path: string): SmiElement[] {
  return [entryAt(element, path.split('/'))].flat().filter((child) => isMap(child));
}

function parseLog(text: string, unneeded: readonly string[]): SmiElement {
  const closing = '</nvidia_smi_log>';
  const [start, end] = [text.indexOf('<nvidia_smi_log'), text.lastIndexOf(closing)];
  if (start < 0) throw invalid('nvidia-smi did not print its XML report');
  if (end < start) throw invalid('the XML from nvidia-smi is cut off');
  // Process names are foreign text, and the clock table is most of the document.
  const xml = text
    .slice(start, end + closing.length)
    .replace(/<(processes|accounted_processes|supported_clocks)>[^]*?(?:<\/\1>|$)/g, '');
  if (!isBalanced(xml)) throw invalid('the XML from nvidia-smi is malformed: its tags do not pair up');
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    parseTagValue: false,
    jPath: false,
  });
  try {
    const document: unknown = parser.parse(withoutSections(xml, unneeded));
    return (isMap(document) ? elementsAt(document, 'nvidia_smi_log')[0] : undefined) ?? {};
  } catch (error) {
    throw invalid(`the XML from nvidia-smi is malformed: ${messageOf(error)}`, { cause: error });
  }
}

/** Any section may be the one to say that its GPU is lost, and is then kept. */
function withoutSections(xml: string, names: readonly string[]): string {
  if (names.length === 0) return xml;
  const sections = new RegExp(`<(${names.join('|')})>[^]*?</\\1>`, 'g');
  return xml.replace(sections, (section) => (lostAnswers.test(section) ? section : ''));
}

/** The parser forgives an unclosed `<gpu>`, and would hide the later GPUs inside it. */
function isBalanced(xml: string): boolean {
  const open: string[] = [];
  for (const [tag, slash, name = ''] of xml.matchAll(/<(\/?)([\w.-]+)(?:[\s/][^<>]*)?>/g)) {
    if (slash && open.pop() !== name) return false;
    if (!slash && !tag.endsWith('/>')) open.push(name);
  }
  return open.length === 0;
}

function isLost(gpu: SmiElement): boolean {
  // A healthy GPU can answer "Unknown Error" to a query that it does not support, but not to these.
  const basics = ['product_name', 'fb_memory_usage/total'].map((path) => textAt(gpu, path));
  return basics.includes('Unknown Error') || lostAnswers.test(JSON.stringify(gpu));
}
