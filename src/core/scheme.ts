/** The scheme of a location that is a URL. One letter is a Windows drive, not a scheme. */
export function schemeOf(location: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):\/\//i.exec(location)?.[1];
}
