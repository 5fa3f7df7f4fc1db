/** A time in UTC to the whole second, as Kubernetes and GitHub write it. */
export function timestampOf(time: number = Date.now()): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z');
}
