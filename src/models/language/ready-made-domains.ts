import type { Variant } from "./option";

/** Domains for common values. Each `example` is a declaration for `:types` or `:db/types`. */
export const READY_MADE_DOMAINS: readonly Omit<Variant, "options">[] = [
  {
    name: "email-address",
    doc: "An email address: one `@`, a dot after it, and no spaces.",
    example: `[:email-address :domain {:type [:varchar 254] :check [:raw "value ~ '^[^@[:space:]]+@[^@[:space:]]+[.][^@[:space:]]+$'"]}]`,
  },
  {
    name: "url",
    doc: "A web address that starts with `http://` or `https://`.",
    example: `[:url :domain {:type :text :check [:raw "value ~* '^https?://[^/[:space:]][^[:space:]]*$'"]}]`,
  },
  {
    name: "slug",
    doc: "Lower-case letters and digits, in words joined by hyphens.",
    example: `[:slug :domain {:type [:varchar 255] :check [:raw "value ~ '^[a-z0-9]+(-[a-z0-9]+)*$'"]}]`,
  },
];
