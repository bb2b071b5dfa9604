/** Numbers restart each year. A document with no date may be of any year, so it can never double a dated one. */
export function mayShareYear(date: string | null, otherDate: string | null): boolean {
  return date === null || otherDate === null || date.slice(0, 4) === otherDate.slice(0, 4);
}

export function locate({ source, place }: { source: string | null; place: string | null }): string {
  return [source, place].filter((part) => part !== null).join(", ");
}
