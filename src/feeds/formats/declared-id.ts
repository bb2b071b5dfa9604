/** The value of a tax or register id field, unless it identifies nobody: `N/A`, or all zeros or nines. */
export function declaredId(value: string | null | undefined): string | null {
  return value && !/^(?:0*|9*)$/.test(value.replace(/\D/g, "")) ? value : null;
}
