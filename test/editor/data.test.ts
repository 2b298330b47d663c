import { expect, test } from "vitest";
import { useEditor } from "./support/use-editor";

const editor = useEditor({ copyOf: "examples/box-office" });

test("sample rows can be read as SQL before any database has them", async () => {
  await editor.open("db/models.edn");
  await editor.command("Tablewright: Insert Sample Rows");
  await editor.answer("How many rows", "3");
  await editor.pick("Show the SQL");
  await expect.poll(() => editor.visibleText("Sample")).toContain("INSERT INTO venue");
  await editor.screenshot("sample rows as SQL");
});

test("sample rows go into the embedded database once it is migrated", async () => {
  const insert = async () => {
    await editor.command("Tablewright: Insert Sample Rows");
    await editor.answer("How many rows", "12");
    await editor.pick("Insert the rows");
  };
  await insert();
  await editor.notification("does not match the models").waitFor({ timeout: 180_000 });
  await editor.command("Tablewright: Migrate");
  await editor.notification("Applied").waitFor();
  await insert();
  await editor.notification("Inserted 120 rows into 10 tables").waitFor();
  await editor.screenshot("sample rows inserted");
});

test("an export opens as a new document", async () => {
  await editor.closeAll();
  await editor.command("Tablewright: Export Schema…");
  await editor.pick("TypeScript");
  await expect.poll(() => editor.visibleText("Untitled")).toContain("export interface VenueRow");
  await editor.screenshot("export");
});
