import { compareText, type Name, type Named } from "../../schema/names";

export interface ActionAddress {
  readonly name: Name;
  readonly spelling?: string;
  readonly model?: Name;
  readonly modelSpelling?: string;
}

/** How an action names its object. Pass the history's objects if they exist, for their spelling. */
export function addressOf(object: Named, model?: Named): ActionAddress {
  return {
    name: object.name,
    ...(object.spelling !== undefined && { spelling: object.spelling }),
    ...(model && { model: model.name }),
    ...(model?.spelling !== undefined && { modelSpelling: model.spelling }),
  };
}

/** The order of the models file must not show in the migration. */
export function byName<Value extends Named>(objects: Iterable<Value>): Value[] {
  return [...objects].sort((a, b) => compareText(a.name, b.name));
}
