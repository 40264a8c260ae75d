/** "1 cell", "2 cells". `shown` is the count as it should be written, such as "1,200". */
export function plural(count: number, noun: string, shown = String(count)): string {
  return `${shown} ${noun}${count === 1 ? "" : "s"}`;
}
