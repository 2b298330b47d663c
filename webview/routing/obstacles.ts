import type { Box } from "../geometry/box";

/** 0 is across and 1 is down, so that one piece of code serves both. */
export type Axis = 0 | 1;
export type Pair = readonly [number, number];

export interface Obstacle {
  readonly min: Pair;
  readonly max: Pair;
}

export function otherAxis(axis: Axis): Axis {
  return axis === 0 ? 1 : 0;
}

const BAND = 256;

/** Boxes, filed by the bands that they cross, for quick questions about straight lines. */
export class Obstacles {
  private readonly bands = [new Map<number, Obstacle[]>(), new Map<number, Obstacle[]>()] as const;

  constructor(boxes: Iterable<Box>, margin: number) {
    for (const { x, y, width, height } of boxes) {
      const obstacle: Obstacle = {
        min: [x - margin, y - margin],
        max: [x + width + margin, y + height + margin],
      };
      this.file(obstacle, 0);
      this.file(obstacle, 1);
    }
  }

  private file(obstacle: Obstacle, axis: Axis): void {
    const side = otherAxis(axis);
    const last = Math.floor(obstacle.max[side] / BAND);
    for (let band = Math.floor(obstacle.min[side] / BAND); band <= last; band++) {
      const members = this.bands[axis].get(band);
      if (members) members.push(obstacle);
      else this.bands[axis].set(band, [obstacle]);
    }
  }

  private near(axis: Axis, level: number): readonly Obstacle[] {
    return this.bands[axis].get(Math.floor(level / BAND)) ?? [];
  }

  /** The first obstacle behind the point and the first ahead of it, along the axis. */
  blockers(point: Pair, axis: Axis): readonly [Obstacle | undefined, Obstacle | undefined] {
    const side = otherAxis(axis);
    let behind: Obstacle | undefined;
    let ahead: Obstacle | undefined;
    for (const obstacle of this.near(axis, point[side])) {
      const { min, max } = obstacle;
      if (point[side] <= min[side] || point[side] >= max[side]) continue;
      if (min[axis] >= point[axis] && (!ahead || min[axis] < ahead.min[axis])) ahead = obstacle;
      if (max[axis] <= point[axis] && (!behind || max[axis] > behind.max[axis])) behind = obstacle;
    }
    return [behind, ahead];
  }

  /** Whether the line along the axis, at this level and between these ends, meets nothing. */
  isFree(axis: Axis, level: number, from: number, to: number): boolean {
    const side = otherAxis(axis);
    const [low, high] = from < to ? [from, to] : [to, from];
    return !this.near(axis, level).some(
      ({ min, max }) =>
        level > min[side] && level < max[side] && high > min[axis] && low < max[axis],
    );
  }
}
