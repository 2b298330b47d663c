export type * from "../src/diagram/protocol";
