/** The name by which the exchange system cites a file, less the extensions that signing or unwrapping changes. */
export function transmissionName(source: string): string {
  const name = source.slice(Math.max(source.lastIndexOf("/"), source.lastIndexOf("\\")) + 1);
  const stem = name.split(".");
  while (stem.length > 1 && /^(?:xml|p7m|gz)$/i.test(stem[stem.length - 1])) stem.pop();
  return stem.join(".");
}
