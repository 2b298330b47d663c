import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { useCommandLine } from "../support/cli";

const scratchProject = useCommandLine();
const FILES = { "models.edn": "{:book [[:id :serial {:primary-key true}]]}" };
const MAKE = ["make", "--dry-run"];

test("compiled code is stored once, and the next run takes it", () => {
  const { run, data } = scratchProject(FILES);
  const first = run(...MAKE);
  const file = join(data.folder, "cache", "make.bin");
  const { ino } = statSync(file);
  expect(run(...MAKE)).toEqual({ ...first, status: 0, stderr: "" });
  expect(statSync(file).ino).toBe(ino);
});

test("compiled code that is damaged, cut short or of another build is replaced", () => {
  const { run, data } = scratchProject(FILES);
  const first = run(...MAKE);
  const file = join(data.folder, "cache", "make.bin");
  const sound = readFileSync(file);
  const ofAnotherBuild = Buffer.from(sound);
  ofAnotherBuild.write("x", sound.lastIndexOf("\n") + 5);
  for (const bytes of [
    Buffer.from(sound).fill(0, 5000, 90_000),
    sound.subarray(0, 99),
    ofAnotherBuild,
  ]) {
    writeFileSync(file, bytes);
    expect(run(...MAKE)).toEqual(first);
    expect(readFileSync(file).equals(bytes)).toBe(false);
  }
});

test("a cache that cannot be written goes unnoticed, and a mistyped command leaves nothing", () => {
  const blocked = scratchProject(FILES);
  writeFileSync(join(blocked.data.folder, "cache"), "");
  expect(blocked.run(...MAKE)).toMatchObject({ status: 0, stderr: "" });

  const { run, data } = scratchProject(FILES);
  expect(run("mkae").status).toBe(2);
  expect(readdirSync(data.folder)).toEqual([]);
});
