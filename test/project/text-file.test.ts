import { once } from "node:events";
import { chmodSync, chownSync, lstatSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { exportToFile } from "../../src/project/export/export";
import { withLineFeeds } from "../../src/project/files/encoding";
import { pathFrom, pathKey } from "../../src/project/files/paths";
import {
  MAX_FILE_BYTES,
  readTextFile,
  rewriteTextFile,
  writeTextFile,
} from "../../src/project/files/text-file";
import { locateProject } from "../../src/project/locate-project";
import { scratchFolder } from "../support/scratch-folder";

const SAVED_AS: Record<string, (text: string) => Buffer> = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-8 with CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16 with CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
};

test.each(Object.keys(SAVED_AS))("a file saved as %s is read, and stays so", (kind) => {
  const save = SAVED_AS[kind]!;
  const { path, bytes, list } = scratchFolder({ a: save("{:é\n 😀}") });
  const file = readTextFile(path("a"));
  expect(file.text.replace("\r", "")).toBe("{:é\n 😀}");
  rewriteTextFile(file, `${file.text}\n;; ü`);
  expect(bytes("a")).toEqual(save("{:é\n 😀}\n;; ü"));
  expect(list()).toEqual(["a"]);
});

test("mixed line ends are left as they are", () => {
  const { path, read } = scratchFolder({ a: "1\r\n2\n3" });
  rewriteTextFile(readTextFile(path("a")), "1\r\n2\n4");
  expect(read("a")).toBe("1\r\n2\n4");
});

test.each(["é", "ï"])("a legacy code page is refused at its first %s", (letter) => {
  const { path } = scratchFolder({ a: Buffer.from(`{:a\n "caf${letter}"}`, "latin1") });
  const byte = letter.charCodeAt(0).toString(16).toUpperCase();
  expect(() => readTextFile(path("a"))).toThrow(new RegExp(`a:2:6: The byte 0x${byte}.*code page`));
});

test("what is no text is refused with the reason", () => {
  const { path } = scratchFolder({
    binary: Buffer.from("ab\0\0"),
    wide: Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]),
    cut: Buffer.from([0xff, 0xfe, 0x61]),
    huge: "",
    "folder/a": "",
  });
  truncateSync(path("huge"), MAX_FILE_BYTES + 1);
  expect(() => readTextFile(path("binary"))).toThrow(/:1:3: .*NUL/);
  expect(() => readTextFile(path("wide"))).toThrow(/UTF-32/);
  expect(() => readTextFile(path("cut"))).toThrow(/half a character/);
  expect(() => readTextFile(path("huge"))).toThrow(/the limit is 128 MB/);
  expect(() => readTextFile(path("folder"))).toThrow(/it is a folder/);
  expect(() => readTextFile(path("absent"))).toThrow(/does not exist/);
});

test("a file that changed since it was read is not overwritten", () => {
  const { path, write, read } = scratchFolder({ a: "old" });
  const file = readTextFile(path("a"));
  write("a", "someone else's");
  expect(() => rewriteTextFile(file, "mine")).toThrow(/changed in the meantime/);
  expect(read("a")).toBe("someone else's");
});

test("writing keeps a link and the file's owner and permissions", () => {
  const { path, read } = scratchFolder({ real: "old" });
  chmodSync(path("real"), 0o660);
  if (process.getuid?.() === 0) chownSync(path("real"), 1234, 1234);
  const { mode, uid, gid } = statSync(path("real"));
  symlinkSync(path("real"), path("link"));
  writeTextFile(path("link"), "new");
  expect(read("real")).toBe("new");
  expect(lstatSync(path("link")).isSymbolicLink()).toBe(true);
  expect(statSync(path("real"))).toMatchObject({ mode, uid, gid });
});

test("paths are compared as each system compares them", () => {
  expect(pathKey("/A/e\u0301", "darwin")).toBe(pathKey("/a/é", "darwin"));
  expect(pathKey("/A", "win32")).toBe(pathKey("/a", "win32"));
  expect(pathKey("/A", "linux")).not.toBe(pathKey("/a", "linux"));
  expect(pathFrom("/a", "/a/..b/c")).toBe("..b/c");
  expect(pathFrom("/a", "/b/c")).toBe("/b/c");
});

test.runIf(process.platform !== "win32")("what is no plain file is never replaced", async () => {
  const { path } = scratchFolder();
  const server = createServer().listen(path("s"));
  onTestFinished(() => void server.close());
  await once(server, "listening");
  expect(() => writeTextFile(path("s"), "text")).toThrow("Cannot write this");
  expect(statSync(path("s")).isSocket()).toBe(true);
});

test.each([
  "link/models.edn",
  "link/migrations/0001_a.sql",
  "app/.env",
  "app/migrations-squashed/a",
])("an export does not take the place of %s", (name) => {
  const { path, read } = scratchFolder({ "app/models.edn": "{}" });
  symlinkSync(path("app"), path("link"), "junction");
  expect(() => exportToFile(locateProject(path("app")), "sql", path(name))).toThrow("own files");
  expect(read("app/models.edn")).toBe("{}");
});

test.each([
  ["a\r\nb\r\r\n", "a\nb\r\n"],
  ["a\rb\r", "a\nb\n"],
  ["a\r\nb\n", "a\r\nb\n"],
])("the file's own line ends in %j become line feeds", (saved, expected) => {
  const { text, format } = readTextFile(scratchFolder({ a: saved }).path("a"));
  expect(withLineFeeds(text, format)).toBe(expected);
});
