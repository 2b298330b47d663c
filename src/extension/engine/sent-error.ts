// Serialises errors for another thread, since structured cloning drops their class and fields.
import { CancelledError, ConnectionError, DatabaseError } from "../../database/errors";
import { Cancelled, ProjectError } from "../../project/project-error";

/** The classes that callers tell apart, each before those that it extends. */
const CLASSES = [Cancelled, ProjectError, CancelledError, ConnectionError, DatabaseError, Error];

export interface SentError {
  readonly classIndex: number;
  readonly fields: object;
}

export function sendableError(thrown: unknown): SentError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const { name, message, stack } = error;
  return {
    classIndex: CLASSES.findIndex((errorClass) => error instanceof errorClass),
    // JSON leaves out the functions, which cannot be sent.
    fields: JSON.parse(JSON.stringify({ ...error, name, message, stack })),
  };
}

export function reviveError({ classIndex, fields }: SentError): Error {
  const { prototype } = CLASSES[classIndex] ?? Error;
  return Object.assign(Object.setPrototypeOf(new Error(), prototype), fields);
}
