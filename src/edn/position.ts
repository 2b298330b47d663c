/** Counted from 1, as editors show them. */
export interface LineColumn {
  readonly line: number;
  readonly column: number;
}

/** Indexes a text once, to place many offsets in it. */
export function lineIndex(text: string): (offset: number) => LineColumn {
  const starts = [0];
  for (const lineEnd of text.matchAll(/\r\n?|\n/g)) starts.push(lineEnd.index + lineEnd[0].length);

  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}

export function lineColumn(text: string, offset: number): LineColumn {
  return lineIndex(text.slice(0, offset))(offset);
}
