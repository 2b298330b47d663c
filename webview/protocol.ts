export type * from "../src/extension/diagram/protocol";
