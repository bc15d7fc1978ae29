/** The name from `start` to `end` of a line, with the indices that follow it: `m[j][i]` for the `m`. */
export function placeAround(line: string, start: number, end: number): string {
  let placeEnd = end;
  let depth = 0;
  for (let index = end; index < line.length && (depth > 0 || line[index] === "["); index++) {
    if (line[index] === "[") {
      depth++;
    } else if (line[index] === "]") {
      depth--;
      if (depth === 0) {
        placeEnd = index + 1;
      }
    }
  }
  return line.slice(start, placeEnd);
}
