import type { MouseEvent, ReactNode } from "react";
import { useStore as useFlowStore } from "reactflow";
import { type Command, COMMANDS, isEnabled } from "../actions/commands";
import { itemOf, openMenu } from "../actions/menus";
import { centerOn, viewCenter } from "../canvas/viewport";
import { Button, type ButtonProps, IconButton } from "../controls";
import { useStore } from "../state/store";

interface CommandButtonProps extends Pick<ButtonProps, "look" | "title" | "children"> {
  readonly command: Command;
}

export function CommandButton(props: CommandButtonProps): ReactNode {
  const { command, look = "icon", title, children } = props;
  const { label, icon, keys, checked, run } = command;
  const enabled = useStore((state) => isEnabled(command, state));
  const pressed = useStore((state) => checked?.(state));
  return (
    <Button
      {...{ label, icon, look, pressed, children }}
      title={title ?? (keys?.[0] ? `${label} (${keys[0]})` : label)}
      disabled={!enabled}
      onClick={run}
    />
  );
}

function menuBelow(...sections: Command[][]): (event: MouseEvent<HTMLElement>) => void {
  return ({ currentTarget }) => {
    const { left, bottom } = currentTarget.getBoundingClientRect();
    const items = sections.map((section) => section.map(itemOf));
    openMenu({ x: left, y: bottom + 4 }, items);
  };
}

function Generate(): ReactNode {
  const pending = useStore((state) => state.status?.pending) ?? [];
  const listed = pending.slice(0, 12).map((change) => `\n• ${change}`);
  const more = pending.length > listed.length ? `\nand ${pending.length - listed.length} more` : "";
  const title = `Generate a migration${listed.join("")}${more}`;
  return (
    <CommandButton command={COMMANDS.generate} look="quiet" title={title}>
      {pending.length > 0 && <span className="count">{pending.length}</span>}
    </CommandButton>
  );
}

export function Toolbar(): ReactNode {
  const { allColumns, keysOnly, namesOnly, minimap, exportSvg, exportPng, undoLayout } = COMMANDS;
  return (
    <div className="toolbar" role="toolbar" aria-label="Diagram">
      <CommandButton command={COMMANDS.addTable} look="quiet" />
      <CommandButton command={COMMANDS.addEnum} />
      <CommandButton command={COMMANDS.objects} />
      <span className="separator" />
      <CommandButton command={COMMANDS.search} />
      <CommandButton command={COMMANDS.focus} />
      <IconButton
        label="Level of detail"
        icon="list-flat"
        onClick={menuBelow([allColumns, keysOnly, namesOnly])}
      />
      <CommandButton command={COMMANDS.arrange} />
      <CommandButton command={COMMANDS.history} />
      <span className="spacer" />
      <Generate />
      <CommandButton command={COMMANDS.preview} look="quiet" title="Preview the SQL" />
      <CommandButton command={COMMANDS.migrate} look="quiet" title="Apply pending migrations" />
      <span className="separator" />
      <CommandButton command={COMMANDS.inspector} />
      <IconButton
        label="More"
        icon="ellipsis"
        onClick={menuBelow([undoLayout, minimap], [exportSvg, exportPng], [COMMANDS.help])}
      />
    </div>
  );
}

export function ZoomControls(): ReactNode {
  const percent = useFlowStore(({ transform }) => Math.round(transform[2] * 100));
  const reset = (): void => centerOn(viewCenter(), 1, true);
  return (
    <div className="zoom widget" role="toolbar" aria-label="Zoom">
      <CommandButton command={COMMANDS.zoomOut} />
      <Button label={`${percent}%`} look="quiet" title="Actual size" onClick={reset} />
      <CommandButton command={COMMANDS.zoomIn} />
      <CommandButton command={COMMANDS.fit} />
    </div>
  );
}
