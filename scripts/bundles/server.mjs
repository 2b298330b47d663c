import { bundleForNode } from "../bundle-for-node.mjs";

export default () => bundleForNode("src/language/server/main.ts", "dist/server.js");
