// Matching names the way editors do: by their letters in order, whatever stands between words.

export function searchable(text: string): string {
  return text.toLowerCase().replace(/[-_:/.\s]/g, "");
}

export function hasInOrder(text: string, letters: string): boolean {
  let from = 0;
  for (const letter of letters) {
    from = text.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}
