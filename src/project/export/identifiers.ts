import type { Name } from "../../schema/names";

/** Makes names unique: one that is taken gets a number after it. */
export function uniqueNames(taken: Iterable<string> = []): (base: string) => string {
  const used = new Set(taken);
  return (base) => {
    let name = base;
    for (let number = 2; used.has(name); number++) name = `${base}${number}`;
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
