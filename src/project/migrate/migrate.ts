import type { Connection } from "../connections/connection";
import type { Preview } from "../preview";
import type { Project } from "../project";
import type { Questioner } from "../questioner";
import type { Direction } from "../../database/migration";

export interface DoneStep {
  readonly name: string;
  readonly number: number;
  readonly direction: Direction;
}

export type Progress =
  | ({ readonly kind: "started" | "finished" } & DoneStep)
  | { readonly kind: "waiting" | "warning" | "notice"; readonly message: string };

export interface MigrateOptions {
  /** The last migration to leave applied: 0 reverts all. The default is the newest. */
  readonly number?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (event: Progress) => void;
  readonly questioner: Pick<Questioner, "confirm">;
  readonly confirmLosses?: boolean;
}

export declare function migrateDatabase(project: Project, connection: Connection, options: MigrateOptions): Promise<DoneStep[]>;
export declare function previewMigrate(project: Project, connection: Connection, options: Omit<MigrateOptions, "questioner">): Promise<Preview[]>;
