// The schema that speed is measured on, for Tablewright and for its peers. Each table has 15
// columns, two foreign keys and one index. Every text column has a name and a length of its own,
// so that no tool gains by having seen one before.

const TEXTS_PER_TABLE = 10;

/** The first parent makes a tree, and the second a link to a neighbour. */
function tablesOf(count) {
  return Array.from({ length: count }, (_, index) => {
    const texts = Array.from({ length: TEXTS_PER_TABLE }, (_, n) => ({
      column: `text_${index}_${n}`,
      length: index * TEXTS_PER_TABLE + n + 1,
    }));
    return {
      name: `table_${index}`,
      parents: [Math.floor((index - 1) / 3), index - 1 - (index % 7)].map(
        (parent) => `table_${Math.max(0, parent)}`,
      ),
      texts,
      indexed: texts.slice(0, 2).map(({ column }) => column),
    };
  });
}

/** `extraColumns` are nullable text columns of the first table. */
export function largeModels(count, extraColumns = []) {
  const models = tablesOf(count).map(({ name, parents, texts, indexed }, index) => {
    const fields = [
      "[:id :serial {:primary-key true}]",
      ...parents.map((parent, n) => `[:parent_${n} :integer {:foreign-key :${parent}/id}]`),
      ...texts.map(({ column, length }) => `[:${column} [:varchar ${length}] {:null false}]`),
      "[:amount [:numeric 12 2]]",
      "[:created_at :timestamp {:default [:now]}]",
      ...(index === 0 ? extraColumns.map((column) => `[:${column} :text]`) : []),
    ];
    return [
      `:${name}`,
      ` {:fields [${fields.join("\n           ")}]`,
      `  :indexes [[:${name}_idx :btree {:fields [:${indexed.join(" :")}]}]]}`,
    ].join("\n");
  });
  return `{${models.join("\n\n ")}}\n`;
}

export function largeDrizzleSchema(count, extraColumns = []) {
  const tables = tablesOf(count).map(({ name, parents, texts, indexed }, index) => {
    const columns = [
      "id: serial().primaryKey()",
      ...parents.map((parent, n) => `parent_${n}: integer().references(() => ${parent}.id)`),
      ...texts.map(({ column, length }) => `${column}: varchar({ length: ${length} }).notNull()`),
      "amount: numeric({ precision: 12, scale: 2 })",
      "created_at: timestamp().defaultNow()",
      ...(index === 0 ? extraColumns.map((column) => `${column}: text()`) : []),
    ];
    const indexes = `(table) => [index("${name}_idx").on(table.${indexed.join(", table.")})]`;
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
  const models = tables.map(({ name, parents, texts, indexed }) => {
    const lines = [
      "id Int @id @default(autoincrement())",
      ...parents.flatMap((parent, n) => [
        `parent_${n} Int?`,
        `up_${n} ${parent}? @relation("${name}_${n}", fields: [parent_${n}], references: [id])`,
      ]),
      ...children.get(name),
      ...texts.map(({ column, length }) => `${column} String @db.VarChar(${length})`),
      "amount Decimal? @db.Decimal(12, 2)",
      "created_at DateTime? @default(now())",
      `@@index([${indexed.join(", ")}])`,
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
  return tablesOf(count).map(({ name, parents, texts, indexed }) => {
    const fields = [
      ":id {:type :serial :primary-key true}",
      ...parents.map((parent, n) => `:parent_${n} {:type :integer :foreign-key :${parent}/id}`),
      ...texts.map(({ column, length }) => `:${column} {:type [:varchar ${length}] :null false}`),
      ":amount {:type [:numeric 12 2]}",
      ":created_at {:type :timestamp :default [:now]}",
    ];
    return [
      `{:action :create-table\n  :model-name :${name}`,
      `  :fields {${fields.join("\n           ")}}}`,
      ` {:action :create-index\n  :index-name :${name}_idx\n  :model-name :${name}`,
      `  :options {:type :btree :fields [:${indexed.join(" :")}]}}`,
    ].join("\n");
  });
}
