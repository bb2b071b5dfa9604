export function isSetting(name) {
  return /^(SETOFF_|NEO4J_|DATABASE_URL$)/.test(name);
}

/** This process's environment plus `env`, without the developer's own settings, which may name real data. */
export function cleanEnvironment(env = {}) {
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting(name))), ...env };
}
