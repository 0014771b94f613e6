export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** Prints the headings, and returns the function that prints a row under them. */
export function startTable(widths: Record<string, number>): (...cells: string[]) => void {
  const print = (...cells: string[]): void =>
    console.log(cells.map((cell, i) => cell.padEnd(Object.values(widths)[i])).join(" ").trimEnd());
  console.log();
  print(...Object.keys(widths));
  return print;
}
