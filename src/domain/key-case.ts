// JSON and SQL name things in snake case, and the program in camel case.

type SnakeCase<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `_${Lowercase<First>}`}${SnakeCase<Rest>}`
  : Name;

export type SnakeKeys<Fields> = { [Name in keyof Fields as SnakeCase<Name>]: Fields[Name] };

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export function snakeKeys<Fields extends object>(fields: Fields): SnakeKeys<Fields> {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [snakeCase(name), value]),
  ) as SnakeKeys<Fields>;
}

/** The values that `given` has in snake case for the keys of `model`, under the model's own names. */
export function pickCamelKeys<Fields>(model: Readonly<Record<keyof Fields, unknown>>, given: object): Partial<Fields> {
  const entries = Object.keys(model).map((name) => [name, (given as Record<string, unknown>)[snakeCase(name)]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
