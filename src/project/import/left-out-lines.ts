import type { LeftOut } from "../../database/introspection/introspect";
import type { Imported } from "./import-models";

export function leftOutLines({
  unmodelled,
  ignored,
}: Pick<Imported, "unmodelled" | "ignored">): string[] {
  const section = (title: string, objects: readonly LeftOut[]): string[] =>
    objects.length === 0
      ? []
      : [
          title,
          ...objects.flatMap(({ description, dependants }) => [
            `  - ${description}`,
            ...dependants.map((one) => `      and so ${one}`),
          ]),
        ];
  return [
    ...section("Not imported, since the models cannot say it:", unmodelled),
    ...section("Not imported, since the settings ignore it:", ignored),
  ];
}
