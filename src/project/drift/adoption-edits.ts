// The model edits that turn one schema into another, touching only what differs.
import { entriesOf, type Node, isCollection } from "../../edn/node";
import { printFlat } from "../../edn/print";
import {
  isAddress,
  type ModelEdit,
  type NewDeclaration,
  NON_MODEL_KINDS,
  type Owner,
} from "../../models/model-edit";
import { layOut, printDeclaration, printModel } from "../../models/print-models";
import {
  MEMBER_KINDS,
  MEMBER_LISTS,
  type MemberKind,
  membersOf,
  objectsOf,
  type Relation,
} from "../../schema/kinds";
import { type Name, type Named, sqlPathOf, toKeyword } from "../../schema/names";
import type { Schema } from "../../schema/schema";

export interface Adoption {
  /** Such as `field book.title`. */
  readonly subject: string;
  readonly edits: readonly ModelEdit[];
}

/** Keys and checks are adopted right after the fields that they may belong to. */
const MEMBER_ORDER = [...new Set<MemberKind>(["field", "constraint", ...MEMBER_KINDS])];

/** A model's options whose items are adopted one by one. */
const DECLARATION_LISTS: readonly string[] = [...Object.values(MEMBER_LISTS), "types"];

/** An object that both schemas have as the very same value is unchanged. */
function changes<Object extends Named>(
  before: Iterable<Object>,
  after: Iterable<Object>,
): [Object | undefined, Object | undefined][] {
  const [old, now] = [before, after].map(
    (objects) => new Map([...objects].map((one) => [one.name, one])),
  );
  const names = new Set([...(old?.keys() ?? []), ...(now?.keys() ?? [])]);
  return [...names].flatMap((name) =>
    old?.get(name) === now?.get(name) ? [] : [[old?.get(name), now?.get(name)]],
  );
}

/** With `exactNames`, new tables and fields state their names, so that no naming rule applies. */
export function adoptions(before: Schema, after: Schema, exactNames: boolean): Adoption[] {
  const exact = <Object extends Named>(object: Object): Object =>
    exactNames ? { ...object, sqlName: sqlPathOf(object).name } : object;
  const declarations: NewDeclaration[] = [];
  const others: Adoption[] = [];

  for (const kind of NON_MODEL_KINDS) {
    for (const [old, now] of changes(
      objectsOf(before, kind).values(),
      objectsOf(after, kind).values(),
    )) {
      const [was, is] = [old, now].map((one) => one && printDeclaration(kind, one));
      if (!old) {
        if (now && is) declarations.push({ kind, name: toKeyword(now.name), form: layOut(is, 0) });
      } else others.push(revision({ kind, name: old.name }, was, is));
    }
  }
  const modelsOf = (schema: Schema): Relation[] => [
    ...schema.tables.values(),
    ...schema.views.values(),
  ];
  for (const [old, now] of changes(modelsOf(before), modelsOf(after))) {
    if (old) {
      others.push(
        revision({ kind: "model", name: old.name }, printModel(old), now && printModel(now)),
      );
      if (now) others.push(...memberAdoptions(old, now, exact));
    } else if (now) {
      const model = exact("fields" in now ? { ...now, fields: now.fields.map(exact) } : now);
      declarations.push({
        kind: "model",
        name: toKeyword(now.name),
        form: layOut(printModel(model), 0),
      });
    }
  }
  const subject = declarations.map(({ kind, name }) => `${kind} ${name}`).join(", ");
  const declared: Adoption[] =
    declarations.length > 0 ? [{ subject, edits: [{ kind: "declare", declarations }] }] : [];
  const removes = ({ edits }: Adoption): boolean =>
    edits[0]?.kind === "remove" || edits[0]?.kind === "unlist";
  // Removing an object removes its dependants, so removals wait until those point elsewhere.
  return [
    ...declared,
    ...others.filter((one) => !removes(one)),
    ...others.filter(removes).reverse(),
  ].filter(({ edits }) => edits.length > 0);
}

function memberAdoptions(
  old: Relation,
  now: Relation,
  exact: <Object extends Named>(object: Object) => Object,
): Adoption[] {
  const model = old.name;
  return MEMBER_ORDER.flatMap((kind) =>
    changes(membersOf(old, kind), membersOf(now, kind)).flatMap(([was, is]): Adoption[] => {
      if (was)
        return [
          revision(
            { kind, model, name: was.name },
            printDeclaration(kind, was),
            is && printDeclaration(kind, is),
          ),
        ];
      if (!is) return [];
      const { second = "", options } = partsOf(
        printDeclaration(kind, kind === "field" ? exact(is) : is),
      );
      const edit: ModelEdit = {
        kind: "add-member",
        model,
        member: kind,
        name: toKeyword(is.name),
        type: second,
        options: Object.fromEntries(options),
      };
      return [{ subject: subjectOf({ kind, model, name: is.name }), edits: [edit] }];
    }),
  );
}

function revision(target: Owner, before: Node | undefined, after: Node | undefined): Adoption {
  const subject = subjectOf(target);
  if (!before || !after)
    return {
      subject,
      edits: [isAddress(target) ? { kind: "remove", target } : { kind: "unlist", target }],
    };
  const [old, now] =
    target.kind === "model"
      ? [modelParts(before), modelParts(after)]
      : [partsOf(before), partsOf(after)];
  const changed = [...new Set([...old.options.keys(), ...now.options.keys()])].filter(
    (option) => old.options.get(option) !== now.options.get(option),
  );
  const set = (option: string): ModelEdit => ({
    kind: "set-option",
    target,
    option,
    value: now.options.get(option) ?? null,
  });
  return {
    subject,
    edits: [
      // Last to first, since an option such as :on-delete cannot outlive the one that it refines.
      ...changed
        .filter((option) => !now.options.has(option))
        .reverse()
        .map(set),
      ...(now.second !== undefined && now.second !== old.second && isAddress(target)
        ? [{ kind: "set-type", target, type: now.second } as const]
        : []),
      ...changed.filter((option) => now.options.has(option)).map(set),
    ],
  };
}

interface Parts {
  readonly second?: string;
  readonly options: ReadonlyMap<string, string>;
}

/** Of `[name kind options]`, in which the last two may be absent. */
function partsOf(declaration: Node): Parts {
  const [, ...rest] = isCollection(declaration) ? declaration.items : [];
  const second = rest.find(({ kind }) => kind !== "map");
  return {
    second: second && printFlat(second),
    options: optionsIn(rest.find(({ kind }) => kind === "map")),
  };
}

function modelParts(model: Node): Parts {
  return {
    options: new Map([...optionsIn(model)].filter(([name]) => !DECLARATION_LISTS.includes(name))),
  };
}

function optionsIn(map: Node | undefined): Map<string, string> {
  return new Map(
    (map?.kind === "map" ? entriesOf(map) : []).flatMap(({ key, value }) =>
      key.kind === "keyword" && value ? [[key.name, layOut(value, 0)] as const] : [],
    ),
  );
}

function subjectOf(address: Owner): string {
  const path: Name[] = "model" in address ? [address.model, address.name] : [address.name];
  return `${address.kind} ${path.map(toKeyword).join("/")}`;
}
