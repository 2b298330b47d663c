import type { Name } from "../../schema/names";

/** Hands out each name once: a second wish for it gets a number. */
export function uniqueNames(taken: Iterable<string> = []): (wish: string) => string {
  const used = new Set(taken);
  return (wish) => {
    let name = wish;
    for (let number = 2; used.has(name); number++) name = `${wish}${number}`;
    used.add(name);
    return name;
  };
}

/** `BillingInvoice` for `billing.invoice`, made only of the characters that `allowed` matches. */
export function pascalCase(name: Name, allowed: RegExp, fallback: string): string {
  const words = name.match(allowed) ?? [];
  const joined = words
    .map((word) => word.replace(/^./u, (letter) => letter.toUpperCase()))
    .join("");
  return /^\p{L}/u.test(joined) ? joined : fallback + joined;
}
