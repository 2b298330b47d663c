// Models files in all the layouts that people write, with numbered comments everywhere.
import fc from "fast-check";

/** Picks one of some things. It shrinks to the first. */
export type Pick = <Item>(items: readonly Item[]) => Item;

export const picks = fc.infiniteStream(fc.nat(999)).map((stream): Pick => {
  return (items) => items[stream.next().value % items.length]!;
});

type Tree =
  | string
  | { readonly open: "[" | "{"; readonly items: readonly (Tree | readonly [string, Tree])[] };

const vector = (...items: Tree[]): Tree => ({ open: "[", items });
const map = (entries: Record<string, Tree | false>): Tree => ({
  open: "{",
  items: Object.entries(entries).flatMap(([key, value]) =>
    value ? [[`:${key}`, value] as const] : [],
  ),
});

export function randomModels(pick: Pick): string {
  const maybe = <Item>(item: Item) => pick([false, item] as const);
  const names = ["author", "book", "shop.order", "tag"].slice(0, pick([2, 3, 4]));
  const models = names.map((name, index) => {
    const local = name.replace(/.*\./, "");
    const fields = [
      vector(":id", ":serial", map({ "primary-key": "true" })),
      vector(
        ":name",
        pick([":text", "[:varchar 80]"]),
        ...pick([[], [map({ null: "false", comment: '"one;\n  two]"' })]]),
      ),
      vector(
        ":size",
        ":integer",
        map({ default: "1", check: pick(["[:> :size 0]", '[:raw "size > id"]']) }),
      ),
      maybe(vector(":state", "[:enum :state]", map({ default: '"new"' }))),
      maybe(
        vector(
          ":owner-id",
          ...pick([[], [":integer"]]),
          map({ "foreign-key": `:${pick(names)}/id`, "on-delete": maybe(":cascade") }),
        ),
      ),
    ].filter((field) => field !== false);
    const more = {
      indexes: maybe(vector(vector(`:${local}-idx`, ":btree", map({ fields: "[:name :size]" })))),
      constraints: maybe(vector(vector(`:${local}-once`, ":unique", map({ fields: "[:size]" })))),
      types:
        index === 0 &&
        vector(vector(":state", ":enum", map({ choices: vector('"new"', '"done"') }))),
    };
    return [
      name,
      Object.values(more).some(Boolean)
        ? map({ fields: vector(...fields), ...more })
        : vector(...fields),
    ];
  });
  return write(map(Object.fromEntries(models)), pick).replaceAll("\n", pick(["\n", "\r\n"]));
}

function write(root: Tree, pick: Pick): string {
  let text = "";
  let comments = 0;
  const comment = () => `; note ${++comments} {:book "]`;
  const column = () => text.length - text.lastIndexOf("\n") - 1;
  const visit = (tree: Tree, depth: number): void => {
    if (typeof tree === "string") return void (text += tree);
    text += tree.open;
    const isRow = tree.items.length > 0 && typeof tree.items[0] === "string";
    const style = isRow
      ? pick(["inline", "inline", "inline", "hanging"])
      : pick(["hanging", "hanging", "inline", "block"]);
    const indent = style === "block" ? pick(["  ", "\t"]).repeat(depth + 1) : " ".repeat(column());
    tree.items.forEach((item, index) => {
      if (style === "inline") text += index === 0 ? "" : pick([" ", " ", ", ", " #_:old "]);
      else if (index > 0 || style === "block") {
        text += pick([
          () => "",
          () => "",
          () => ` ${comment()}`,
          () => "\n",
          () => `\n${indent};${comment()}`,
        ])();
        text += `\n${indent}`;
      }
      if (Array.isArray(item)) text += `${item[0]} `;
      visit(Array.isArray(item) ? item[1] : item, depth + 1);
    });
    if (style === "block")
      text += `${pick([() => "", () => ` ${comment()}`])()}\n${indent.slice(1)}`;
    text += tree.open === "[" ? "]" : "}";
  };
  text = pick(["", `;${comment()}\n`]);
  visit(root, 0);
  return text + pick(["\n", "", ` ${comment()}\n`]);
}
