import { codeOf } from "../../database/errors";
import { problemWithFile, ProjectError } from "../project-error";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program holds it",
  EBUSY: "another program holds it",
  EEXIST: "something of that name is in the way",
  EISDIR: "it is a folder",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "its name is too long",
  ENOENT: "it does not exist",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of its path is a file instead of a folder",
  EROFS: "the disk is read-only",
};

/** Runs a file operation, and turns a system error into a readable `ProjectError`. */
export function onDisk<T>(verb: "read" | "write" | "remove", path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const code = codeOf(error);
    if (code === "") throw error;
    const message = `Cannot ${verb} this: ${REASONS[code] ?? code}.`;
    throw new ProjectError([problemWithFile(path, `cannot-${verb}`, message)]);
  }
}
