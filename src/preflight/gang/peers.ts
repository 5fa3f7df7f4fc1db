import { invalid } from '../../core/errors.ts';

export interface Peer {
  name: string;
  ip: string;
  rank: number;
  /** The pod's checks, joined by commas; empty if it has none. Absent from a line of three fields. */
  checks?: string;
}

/** What a gang's ConfigMap says. */
export interface GangData {
  gangId: string;
  /** 0 until the size is known. */
  expectedCount: number;
  peers: Peer[];
  /** The address of rank 0, or empty. */
  masterAddr: string;
  masterPort: number;
}

/** The ConfigMap's keys, and so the files of its mount. */
export const gangKeys = ['expected_count', 'peers', 'master_addr', 'master_port', 'gang_id'] as const;
export type GangFiles = Record<(typeof gangKeys)[number], string>;

export const defaultMasterPort = 29500;

export function formatGangData(data: Omit<GangData, 'masterAddr'>): GangFiles {
  const peers = data.peers.toSorted((a, b) => a.rank - b.rank);
  const lineOf = ({ name, ip, rank, checks }: Peer): string =>
    [name, ip, rank, ...(checks === undefined ? [] : [checks])].join(';');
  return {
    expected_count: String(data.expectedCount),
    peers: peers.map(lineOf).join('\n'),
    master_addr: peers.find(({ rank }) => rank === 0)?.ip ?? '',
    master_port: String(data.masterPort),
    gang_id: data.gangId,
  };
}

/** A missing key reads as it does in a skeleton. Throws an `invalid` error for text that makes no sense. */
export function parseGangData(files: Partial<GangFiles>): GangData {
  const text = (key: keyof GangFiles): string => files[key]?.trim() ?? '';
  const number = (key: keyof GangFiles, fallback: number): number => {
    if (!text(key)) return fallback;
    if (isCount(text(key))) return Number(text(key));
    throw invalid(`the gang's ${key} is ${quote(text(key))}, not a whole number`);
  };
  const lines = text('peers').split('\n');
  const peers = lines.filter((line) => line.trim()).map(parsePeer);
  for (const field of ['name', 'rank'] as const) {
    if (new Set(peers.map((peer) => peer[field])).size < peers.length)
      throw invalid(`two of the gang's peers have the same ${field}`);
  }
  return {
    gangId: text('gang_id'),
    expectedCount: number('expected_count', 0),
    peers,
    masterAddr: text('master_addr'),
    masterPort: number('master_port', defaultMasterPort),
  };
}

function parsePeer(line: string): Peer {
  const [name, ip, rank = '', checks, ...rest] = line.split(';').map((field) => field.trim());
  if (!name || !ip || !isCount(rank) || rest.length)
    throw invalid(`the gang's peer ${quote(line)} is not of the form name;ip;rank;checks`);
  return { name, ip, rank: Number(rank), ...(checks === undefined ? {} : { checks }) };
}

function isCount(text: string): boolean {
  return /^\d{1,9}$/.test(text);
}

function quote(text: string): string {
  return JSON.stringify(text.slice(0, 100));
}
