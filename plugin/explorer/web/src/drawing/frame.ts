// The geometry of one plot: from the points' coordinates to pixels, and back.
import { polygonContains } from "d3-polygon";
import { type ScaleLinear, scaleLinear } from "d3-scale";
import { ZoomTransform } from "d3-zoom";
import type { Extent, Place } from "../analysis/places";
import type { Points } from "../data/dataset";

export type Pixel = [number, number];

/** The middle of the plot as shares of its extent, and the zoom `k`. It holds at any size of window. */
export interface Camera {
  x: number;
  y: number;
  k: number;
}

export const [LEAST_ZOOM, MOST_ZOOM] = [0.3, 1e5];
/** The factor by which a key or a button zooms. */
export const ZOOM_STEP = 1.5;

export const WHOLE: Camera = { x: 0.5, y: 0.5, k: 1 };

export function cameraAt([left, right, bottom, top]: Extent, [x, y]: Place, k: number): Camera {
  return { x: (x - left) / (right - left), y: (y - bottom) / (top - bottom), k };
}

/** Pixel = scale * coordinate + shift, for x and then for y. */
export type Mapping = [number, number, number, number];

const AXES_MARGIN = { left: 54, right: 10, top: 10, bottom: 40 };
const NO_MARGIN = { left: 0, right: 0, top: 0, bottom: 0 };

export class Frame {
  /** The part of the canvas that holds points. */
  readonly box: { left: number; top: number; width: number; height: number };
  readonly transform: ZoomTransform;
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
  /** The pixels that the extent takes across and down, before any zoom. */
  private readonly span: Pixel;

  /** A plot without axes is a map, whose two directions have one scale. */
  constructor(
    readonly size: Pixel,
    [left, right, bottom, top]: Extent,
    camera: Camera,
    hasAxes: boolean,
  ) {
    const margin = hasAxes ? AXES_MARGIN : NO_MARGIN;
    const width = Math.max(8, size[0] - margin.left - margin.right);
    const height = Math.max(8, size[1] - margin.top - margin.bottom);
    this.box = { left: margin.left, top: margin.top, width, height };
    const scale = Math.min(width / (right - left), height / (top - bottom));
    this.span = hasAxes ? [width, height] : [scale * (right - left), scale * (top - bottom)];
    const [across, down] = this.span;
    this.transform = new ZoomTransform(
      camera.k,
      this.middle[0] - camera.k * camera.x * across,
      this.middle[1] - camera.k * (1 - camera.y) * down,
    );
    const over = (whole: ScaleLinear<number, number>, range: Pixel) =>
      scaleLinear(range.map(whole.invert), range);
    this.x = over(
      scaleLinear(
        [left, right],
        [0, across].map((at) => this.transform.applyX(at)),
      ),
      [margin.left, margin.left + width],
    );
    this.y = over(
      scaleLinear(
        [bottom, top],
        [down, 0].map((at) => this.transform.applyY(at)),
      ),
      [margin.top + height, margin.top],
    );
  }

  get middle(): Pixel {
    return [this.box.left + this.box.width / 2, this.box.top + this.box.height / 2];
  }

  get mapping(): Mapping {
    return [this.x(1) - this.x(0), this.x(0), this.y(1) - this.y(0), this.y(0)];
  }

  /** The camera after a gesture. */
  cameraOf(transform: ZoomTransform): Camera {
    const [across, down] = transform.invert(this.middle);
    return { x: across / this.span[0], y: 1 - down / this.span[1], k: transform.k };
  }

  pixel = ([x, y]: Place): Pixel => [this.x(x), this.y(y)];

  holds([across, down]: Pixel): boolean {
    const { left, top, width, height } = this.box;
    return across >= left && across < left + width && down >= top && down < top + height;
  }

  /** The vertex nearest to a pixel, if any lies within `reach`. With marks, only those count. */
  nearest({ x, y }: Points, [left, top]: Pixel, reach: number, marks?: Uint8Array) {
    const [scaleX, shiftX, scaleY, shiftY] = this.mapping;
    let [best, least] = [-1, reach * reach];
    for (let k = 0; k < x.length; k++) {
      const across = x[k] * scaleX + shiftX - left;
      const down = y[k] * scaleY + shiftY - top;
      if (across * across + down * down >= least || marks?.[k] === 0) continue;
      best = k;
      least = across * across + down * down;
    }
    return best < 0 ? undefined : best;
  }

  /** Marks the vertices inside an outline; by default, all that are in view. */
  inside({ x, y }: Points, outline?: Pixel[]): Uint8Array {
    const polygon = outline?.map(([a, b]): Pixel => [this.x.invert(a), this.y.invert(b)]);
    const [[left, right], [bottom, top]] = [this.x.domain(), this.y.domain()].map((ends, axis) => {
      const values = polygon?.map((corner) => corner[axis]) ?? ends;
      return [Math.min(...values), Math.max(...values)];
    });
    const marks = new Uint8Array(x.length);
    for (let k = 0; k < x.length; k++)
      if (x[k] >= left && x[k] <= right && y[k] >= bottom && y[k] <= top)
        marks[k] = +(!polygon || polygonContains(polygon, [x[k], y[k]]));
    return marks;
  }
}
