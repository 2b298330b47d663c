export interface ExportFormat {
  readonly label: string;
  readonly description: string;
  /** The VS Code language id of the output. */
  readonly language: string;
}

/** By the name that `--format` takes. */
export const EXPORT_FORMATS = {
  sql: { label: "SQL", description: "the whole schema, for PostgreSQL", language: "sql" },
  typescript: {
    label: "TypeScript",
    description: "row types, as pg returns them",
    language: "typescript",
  },
  "json-schema": { label: "JSON Schema", description: "the rows as JSON", language: "json" },
  openapi: { label: "OpenAPI", description: "a REST resource for each table", language: "json" },
  mermaid: { label: "Mermaid", description: "a diagram for Markdown", language: "mermaid" },
  dbml: { label: "DBML", description: "for dbdiagram and other tools", language: "dbml" },
} as const satisfies Readonly<Record<string, ExportFormat>>;

export type ExportFormatName = keyof typeof EXPORT_FORMATS;

export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];
