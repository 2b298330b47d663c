// The schema that speed is measured on, for Tablewright and for its peers. Each table has 15
// columns, two foreign keys and one index.

const TEXT_COLUMNS = Array.from({ length: 10 }, (_, index) => `text_${index}`);

/** The first parent makes a tree, and the second a link to a neighbour. */
function tablesOf(count) {
  return Array.from({ length: count }, (_, index) => ({
    name: `table_${index}`,
    parents: [Math.floor((index - 1) / 3), index - 1 - (index % 7)].map(
      (parent) => `table_${Math.max(0, parent)}`,
    ),
  }));
}

/** `extraColumns` are nullable text columns of the first table. */
export function largeModels(count, extraColumns = []) {
  const models = tablesOf(count).map(({ name, parents }, index) => {
    const fields = [
      "[:id :serial {:primary-key true}]",
      ...parents.map((parent, n) => `[:parent_${n} :integer {:foreign-key :${parent}/id}]`),
      ...TEXT_COLUMNS.map((column) => `[:${column} [:varchar 255] {:null false}]`),
      "[:amount [:numeric 12 2]]",
      "[:created_at :timestamp {:default [:now]}]",
      ...(index === 0 ? extraColumns.map((column) => `[:${column} :text]`) : []),
    ];
    return [
      `:${name}`,
      ` {:fields [${fields.join("\n           ")}]`,
      `  :indexes [[:${name}_idx :btree {:fields [:text_0 :text_1]}]]}`,
    ].join("\n");
  });
  return `{${models.join("\n\n ")}}\n`;
}

/** The same models, with a name and a length of its own for each text column. */
export function withoutRepeats(models) {
  let length = 0;
  return models
    .split("\n\n")
    .map((model, index) => model.replaceAll(":text_", `:text_${index}_`))
    .join("\n\n")
    .replaceAll("[:varchar 255]", () => `[:varchar ${++length}]`);
}

export function largeDrizzleSchema(count, extraColumns = []) {
  const tables = tablesOf(count).map(({ name, parents }, index) => {
    const columns = [
      "id: serial().primaryKey()",
      ...parents.map((parent, n) => `parent_${n}: integer().references(() => ${parent}.id)`),
      ...TEXT_COLUMNS.map((column) => `${column}: varchar({ length: 255 }).notNull()`),
      "amount: numeric({ precision: 12, scale: 2 })",
      "created_at: timestamp().defaultNow()",
      ...(index === 0 ? extraColumns.map((column) => `${column}: text()`) : []),
    ];
    const indexes = `(table) => [index("${name}_idx").on(table.text_0, table.text_1)]`;
    return `export const ${name} = pgTable("${name}", {\n  ${columns.join(",\n  ")},\n}, ${indexes});`;
  });
  const used = "index, integer, numeric, pgTable, serial, text, timestamp, varchar";
  return [`import { ${used} } from "drizzle-orm/pg-core";`, ...tables, ""].join("\n");
}

export function largePrismaSchema(count) {
  const tables = tablesOf(count);
  // Prisma wants each relation written on both of its sides.
  const children = new Map(tables.map(({ name }) => [name, []]));
  for (const { name, parents } of tables) {
    for (const [n, parent] of parents.entries()) {
      children.get(parent).push(`${name}_${n} ${name}[] @relation("${name}_${n}")`);
    }
  }
  const models = tables.map(({ name, parents }) => {
    const lines = [
      "id Int @id @default(autoincrement())",
      ...parents.flatMap((parent, n) => [
        `parent_${n} Int?`,
        `up_${n} ${parent}? @relation("${name}_${n}", fields: [parent_${n}], references: [id])`,
      ]),
      ...children.get(name),
      ...TEXT_COLUMNS.map((column) => `${column} String @db.VarChar(255)`),
      "amount Decimal? @db.Decimal(12, 2)",
      "created_at DateTime? @default(now())",
      "@@index([text_0, text_1])",
    ];
    return `model ${name} {\n  ${lines.join("\n  ")}\n}`;
  });
  return ['datasource db {\n  provider = "postgresql"\n}', ...models, ""].join("\n");
}

/** A migration file for each text of actions, by its path. */
export function migrationFiles(actions) {
  const pathOf = (index) => `migrations/${String(index + 1).padStart(4, "0")}_tables.edn`;
  return Object.fromEntries(actions.map((own, index) => [pathOf(index), `(${own})\n`]));
}

/** For each table, the actions that create it, as a migration file holds them. */
export function largeActions(count) {
  return tablesOf(count).map(({ name, parents }) => {
    const fields = [
      ":id {:type :serial :primary-key true}",
      ...parents.map((parent, n) => `:parent_${n} {:type :integer :foreign-key :${parent}/id}`),
      ...TEXT_COLUMNS.map((column) => `:${column} {:type [:varchar 255] :null false}`),
      ":amount {:type [:numeric 12 2]}",
      ":created_at {:type :timestamp :default [:now]}",
    ];
    return [
      `{:action :create-table\n  :model-name :${name}`,
      `  :fields {${fields.join("\n           ")}}}`,
      ` {:action :create-index\n  :index-name :${name}_idx\n  :model-name :${name}`,
      "  :options {:type :btree :fields [:text_0 :text_1]}}",
    ].join("\n");
  });
}
