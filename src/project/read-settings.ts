import { IGNORE_KEYS, type IgnorePatterns } from "../database/introspection/ignored";
import { entriesOf, type Node, type Problem, type Span } from "../edn/node";
import { parse } from "../edn/parse";
import { listWords, nearest } from "../models/problems";
import { DEFAULT_SETTINGS, type NamedConnection, type Settings } from "./settings";

type Report = (span: Span, code: string, message: string) => void;
type Entries = ReadonlyMap<string, Node>;

const KEYS = [
  "models",
  "migrations",
  "migrations-table",
  "connections",
  "default-connection",
  "ignore",
  "advice",
];
const CONNECTION_KEYS = ["url", "url-env", "password-env", "protected"];

/**
 * Reads the text of `tablewright.edn`. What is wrong is reported and left at its default. With
 * `rules`, the ids of the advice rules, a misspelt rule is reported too.
 */
export function readSettings(
  text: string,
  rules?: readonly string[],
): { settings: Settings; problems: Problem[] } {
  const document = parse(text);
  if (document.problems.some(({ severity }) => severity === "error")) {
    return { settings: DEFAULT_SETTINGS, problems: [...document.problems] };
  }
  const problems: Problem[] = [];
  const report: Report = ({ start, end }, code, message) => {
    problems.push({ start, end, code, message, severity: "error" });
  };
  const [form, extra] = document.forms;
  if (extra) report(extra, "extra-form", "The settings are one map. Move this into it.");

  const entries = readMap(form, report, KEYS);
  const connections = [...readMap(entries.get("connections"), report)].map(([name, node]) =>
    readConnection(name, node, report),
  );
  const advice = [...readMap(entries.get("advice"), report, rules)].map(
    ([rule, node]) => [rule, readFlag(node, report)] as const,
  );
  const settings: Settings = {
    models: readPath(entries.get("models"), report),
    migrations: readPath(entries.get("migrations"), report),
    migrationsTable: readText(entries.get("migrations-table"), report),
    connections,
    defaultConnection: readDefault(entries.get("default-connection"), connections, report),
    ignore: readIgnored(entries.get("ignore"), report),
    advice: Object.fromEntries(advice),
  };
  return { settings, problems: problems.sort((left, right) => left.start - right.start) };
}

/** Whether a connection URL holds a password, before its host or as a parameter. */
function holdsPassword(url: string): boolean {
  return /\/\/[^/?:]*:[^/?]+@|[?&; ](ssl)?password=[^&]/i.test(url);
}

/** The nearest of the known names if one is near, or else all of them. */
export function suggestName(name: string, known: readonly string[], prefix = ""): string {
  if (known.length === 0) return "There are none.";
  const meant = nearest(name, known);
  return meant === undefined
    ? `Use ${listWords(known.map((one) => prefix + one))}.`
    : `Did you mean ${prefix}${meant}?`;
}

function readConnection(name: string, node: Node, report: Report): NamedConnection {
  const entries = readMap(node, report, CONNECTION_KEYS);
  const urlNode = entries.get("url");
  if (node.kind === "map" && entries.has("url") === entries.has("url-env")) {
    report(node, "connection-url", `Give the connection :${name} either :url or :url-env.`);
  }
  const url = readText(urlNode, report);
  const exposed = url !== undefined && holdsPassword(url);
  if (urlNode && exposed) {
    report(
      urlNode,
      "password-in-settings",
      "This URL holds a password, and the settings are shared. Take it out, and name the " +
        "variable that holds it with :password-env, or the one that holds the URL with :url-env.",
    );
  }
  const protectedNode = entries.get("protected");
  return {
    name,
    url: exposed ? undefined : url,
    urlEnv: readVariable(entries.get("url-env"), report),
    passwordEnv: readVariable(entries.get("password-env"), report),
    protected: protectedNode !== undefined && readFlag(protectedNode, report),
  };
}

function readDefault(
  node: Node | undefined,
  connections: readonly NamedConnection[],
  report: Report,
): string | undefined {
  if (!node) return undefined;
  const name = node.kind === "keyword" ? node.name : readText(node, report);
  const names = connections.map((connection) => connection.name);
  if (name === undefined || names.includes(name)) return name;
  const message = `There is no connection :${name}. ${suggestName(name, names, ":")}`;
  report(node, "unknown-connection", message);
  return undefined;
}

function readIgnored(node: Node | undefined, report: Report): IgnorePatterns {
  const entries = readMap(node, report, IGNORE_KEYS);
  const names = (key: string): string[] => {
    const list = entries.get(key);
    if (list?.kind === "vector") return list.items.flatMap((item) => readText(item, report) ?? []);
    if (list) report(list, "wrong-value", 'Expected a vector of names, such as ["audit_*"].');
    return [];
  };
  return Object.fromEntries(IGNORE_KEYS.map((key) => [key, names(key)]));
}

/** Where `known` is given, a namespaced key is the user's own, and any other key is a mistake. */
function readMap(node: Node | undefined, report: Report, known?: readonly string[]): Entries {
  const entries = new Map<string, Node>();
  if (!node) return entries;
  if (node.kind !== "map") {
    report(node, "wrong-value", `Expected a map, such as {:${known?.[0] ?? "name"} …}.`);
    return entries;
  }
  for (const { key, value } of entriesOf(node)) {
    if (key.kind !== "keyword") {
      report(key, "wrong-key", "Expected a keyword here: a name that starts with a colon.");
    } else if (known && !known.includes(key.name)) {
      const message = `Unknown setting :${key.name}. ${suggestName(key.name, known, ":")}`;
      if (!key.name.includes("/")) report(key, "unknown-setting", message);
    } else if (entries.has(key.name)) {
      report(key, "duplicate-key", `:${key.name} is given twice. Remove one of them.`);
    } else if (value) entries.set(key.name, value);
    else report(key, "missing-value", `:${key.name} has no value.`);
  }
  return entries;
}

function readText(node: Node | undefined, report: Report): string | undefined {
  if (node?.kind === "string" && node.value.trim() !== "") return node.value;
  if (node) report(node, "wrong-value", "Expected text in double quotes that is not empty.");
  return undefined;
}

/** Settings are shared between systems, and `/` works on all of them. */
function readPath(node: Node | undefined, report: Report): string | undefined {
  const path = readText(node, report);
  if (!node || !/\p{Cc}/u.test(path ?? "")) return path?.replaceAll("\\", "/");
  report(
    node,
    "wrong-value",
    "In a string, \\t, \\n and the like are escapes. Write a path with /.",
  );
  return undefined;
}

function readVariable(node: Node | undefined, report: Report): string | undefined {
  const name = readText(node, report);
  if (!node || name === undefined || /^\w+$/.test(name)) return name;
  report(node, "wrong-value", 'Expected the name of an environment variable, such as "PROD_URL".');
  return undefined;
}

/** A wrong value counts as true, which is the careful side for every flag here. */
function readFlag(node: Node, report: Report): boolean {
  if (node.kind === "boolean") return node.value;
  report(node, "wrong-value", "Expected true or false.");
  return true;
}
