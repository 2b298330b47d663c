// Only `seed` needs faker, so every other bundle leaves it out and requires this file instead.
import { bundleForNode } from "../bundle-for-node.mjs";

export default () => bundleForNode("@faker-js/faker/locale/en", "dist/faker.js", { alias: {} });
