const NAMED_OPTION = /‹([a-z][a-z_]*)( [^›]*)?›/g;

/**
 * Names an option in a message by its field in an operation's input: ‹date_order›, or with a value ‹date_order dmy›.
 * Each front end spells that its own way, so only the command line knows of flags.
 */
export function optionName(field: string, value?: string): string {
  return value === undefined ? `‹${field}›` : `‹${field} ${value}›`;
}

/** The text with each named option as `spell` writes it. One for which `spell` gives null stays as it is. */
export function spellOptions(text: string, spell: (field: string) => string | null): string {
  return text.replace(NAMED_OPTION, (whole, field: string, value = "") => {
    const spelled = spell(field);
    return spelled === null ? whole : `${spelled}${value}`;
  });
}
