const decimalExponents: Record<string, number> = {
  n: -9,
  u: -6,
  m: -3,
  k: 3,
  M: 6,
  G: 9,
  T: 12,
  P: 15,
  E: 18,
};

/** Reads a resource quantity, such as `8`, `100m`, `500Mi` or `1e3`, closely enough to compare two. */
export function parseQuantity(text: string): number | undefined {
  const parts = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:([KMGTPE])i|([numkMGTPE])|[eE]([+-]?\d+))?$/.exec(text);
  if (!parts) return undefined;
  const [, amount = '', binary, decimal, exponent = '0'] = parts;
  if (binary) return Number(amount) * 1024 ** ('KMGTPE'.indexOf(binary) + 1);
  return Number(`${amount}e${decimal ? (decimalExponents[decimal] ?? 0) : exponent}`);
}
