// Draws every point into pixels, on the CPU.
import { rgb } from "d3-color";
import type { Points } from "../data/dataset";
import type { Mapping } from "./frame";
import type { Theme } from "./theme";

/** Points in the order that they are drawn: shuffled, so that no colour hides another. */
export interface Cloud extends Points {
  index: Uint8Array;
}

/** The index of the colour of points that are not lit. */
export const FADED = 255;

/** With `lit`, the marked points come last, and the rest are faded. */
export function makeCloud({ x, y }: Points, index: Uint8Array, lit?: Uint8Array): Cloud {
  // A Fisher–Yates shuffle. Its linear congruential generator has a fixed seed, so that the picture
  // is the same each time.
  const order = new Uint32Array(x.length);
  for (let k = 0, state = 1; k < order.length; k++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const other = Math.floor((state / 2 ** 32) * (k + 1));
    order[k] = order[other];
    order[other] = k;
  }
  const cloud = { x: x.slice(), y: y.slice(), index: index.slice() };
  for (let k = 0, front = 0, back = order.length; k < order.length; k++) {
    const vertex = order[k];
    const hidden = lit?.[vertex] === 0;
    const at = hidden ? front++ : --back;
    cloud.x[at] = x[vertex];
    cloud.y[at] = y[vertex];
    cloud.index[at] = hidden ? FADED : index[vertex];
  }
  return cloud;
}

/** A colour as the four bytes of an opaque pixel, on a little-endian machine. */
function pixelOf(colour: string): number {
  const { r, g, b } = rgb(colour);
  return (0xff000000 | (b << 16) | (g << 8) | r) >>> 0;
}

/** `over` on top of `under`, with an opacity out of 256. */
function blend(under: number, over: number, opacity: number): number {
  const outer = ((under & 0xff00ff) * (256 - opacity) + (over & 0xff00ff) * opacity) >>> 8;
  const green = ((under & 0xff00) * (256 - opacity) + (over & 0xff00) * opacity) >>> 8;
  return 0xff000000 | (outer & 0xff00ff) | (green & 0xff00);
}

/** More discs than this would cover each other, so their density is drawn instead. */
const MOST_PIXEL_DISCS = 60000;

export class Raster {
  readonly image: ImageData;
  private readonly pixels: Int32Array;
  private readonly cell: number;
  private readonly columns: number;
  /** For each cell of a coarse grid, 256 times its count of points, plus the last one's colour. */
  private readonly cells: Uint32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly ratio: number,
  ) {
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.cell = Math.max(2, Math.round(2 * ratio));
    this.columns = Math.floor(width / this.cell);
    this.cells = new Uint32Array(this.columns * Math.floor(height / this.cell));
  }

  /** Follows `bin`. Few points are discs; many are cells, shaded by their count. */
  draw(cloud: Cloud, mapping: Mapping, visible: number, colours: string[], theme: Theme) {
    const palette = new Int32Array(FADED + 1).fill(pixelOf(theme.faded));
    palette.set(colours.map(pixelOf));
    this.pixels.fill(pixelOf(theme.plot));
    if (visible > MOST_PIXEL_DISCS) this.drawCells(palette);
    else this.drawDiscs(cloud, mapping, palette, visible);
  }

  /** Counts the points in each cell, and returns how many are in view. A cell's low byte is the
   * colour of its last point, and its other bytes are the count. */
  bin({ x, y, index }: Cloud, mapping: Mapping): number {
    const { cells, columns } = this;
    const rows = cells.length / columns;
    const [scaleX, shiftX, scaleY, shiftY] = mapping.map((value) => value / this.cell);
    let visible = 0;
    cells.fill(0);
    for (let k = 0; k < x.length; k++) {
      const column = x[k] * scaleX + shiftX;
      const row = y[k] * scaleY + shiftY;
      if (!(column >= 0 && column < columns && row >= 0 && row < rows)) continue;
      const at = (row | 0) * columns + (column | 0);
      cells[at] = ((cells[at] | 255) + 1) | index[k];
      visible++;
    }
    return visible;
  }

  private drawCells(palette: Int32Array) {
    const { cells, columns, cell, pixels, width } = this;
    const background = pixels[0];
    const at = (k: number) => (k >= 0 && k < cells.length ? cells[k] : 0);
    for (let k = 0; k < cells.length; k++) {
      if (cells[k] === 0) continue;
      const count = cells[k] >>> 8;
      // A point with no neighbour is drawn larger and at full strength, so that outliers show.
      const alone = !(
        at(k - 1) |
        at(k + 1) |
        at(k - columns) |
        at(k + columns) |
        at(k - 2) |
        at(k + 2)
      );
      // Out of 256, the strength starts at about half, and grows with each doubling of the count.
      const colour = blend(
        background,
        palette[cells[k] & 255],
        alone ? 256 : Math.min(256, 110 + 22 * (32 - Math.clz32(count))),
      );
      const size = alone && k % columns < columns - 1 ? 2 * cell - 1 : cell;
      const corner = Math.floor(k / columns) * cell * width + (k % columns) * cell;
      for (let row = 0; row < size; row++)
        for (let column = 0; column < size; column++)
          pixels[corner + row * width + column] = colour;
    }
  }

  private drawDiscs(
    { x, y, index }: Cloud,
    mapping: Mapping,
    palette: Int32Array,
    visible: number,
  ) {
    const { pixels, width, height } = this;
    const [scaleX, shiftX, scaleY, shiftY] = mapping;
    // The more discs there are, the smaller and paler each is.
    const radius = this.ratio * Math.min(4.5, Math.max(1.2, 22 / visible ** 0.27));
    const opacity = visible > 8000 ? 170 : 205;
    for (let k = 0; k < x.length; k++) {
      const centreX = x[k] * scaleX + shiftX;
      const centreY = y[k] * scaleY + shiftY;
      if (!(centreX >= 0 && centreX < width && centreY >= 0 && centreY < height)) continue;
      const right = Math.min(width - 1, centreX + radius);
      const bottom = Math.min(height - 1, centreY + radius);
      for (let row = Math.max(0, centreY - radius) | 0; row <= bottom; row++)
        for (let column = Math.max(0, centreX - radius) | 0; column <= right; column++) {
          const cover =
            radius + 0.5 - Math.sqrt((column + 0.5 - centreX) ** 2 + (row + 0.5 - centreY) ** 2);
          if (cover > 0)
            pixels[row * width + column] = blend(
              pixels[row * width + column],
              palette[index[k]],
              (Math.min(cover, 1) * opacity) | 0,
            );
        }
    }
  }
}
