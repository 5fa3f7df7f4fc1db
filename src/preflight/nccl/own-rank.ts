import { hostname, networkInterfaces } from 'node:os';
import { invalid } from '../../core/errors.ts';

/** This machine's place in a list of host names and addresses. */
export function ownRank(peers: string[]): number {
  const name = hostname().toLowerCase();
  const addresses = Object.values(networkInterfaces()).flatMap(
    (list) => list?.map((one) => one.address) ?? [],
  );
  const isOwn = (peer: string): boolean =>
    addresses.includes(peer) || `${peer}.`.startsWith(`${name}.`) || name.startsWith(`${peer}.`);
  const [rank, another] = peers.flatMap((peer, at) => (isOwn(peer.toLowerCase()) ? at : []));
  if (rank !== undefined && another === undefined) return rank;
  throw invalid(`cannot tell which of the peers is this machine, ${name}`, { remedy: 'Give --node-rank.' });
}
