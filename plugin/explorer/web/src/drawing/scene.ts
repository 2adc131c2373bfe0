// Draws one plot. Few vertices in view are discs with edges and names, and many are pixels.
import type { Frame, Mapping, Pixel } from "./frame";
import { drawApart, drawAxes, drawTitle } from "./guides";
import { Labeller } from "./labels";
import { type Drawn, Painter } from "./painter";
import { type Pen, circle, polyline, stroke } from "./pen";
import { MOST_DISCS, type Picture } from "./picture";
import { type Cloud, Raster } from "./raster";
import type { Theme } from "./theme";

/** Keeps a plot's drawing, so that the pointer's marks can be drawn over it cheaply. */
export class Scene {
  private readonly kept = document.createElement("canvas");
  private raster?: Raster;

  paint(frame: Frame, picture: Picture, cloud: Cloud, theme: Theme): Drawn {
    const ratio = devicePixelRatio;
    const { box } = frame;
    const [width, height] = [box.width, box.height].map((size) => Math.round(size * ratio));
    if (this.raster?.width !== width || this.raster.height !== height)
      this.raster = new Raster(width, height, ratio);
    const pen = penOf(this.kept, frame);
    Object.assign(pen, { fillStyle: theme.plot }).fillRect(
      0,
      0,
      frame.size[0] + 1,
      frame.size[1] + 1,
    );
    const [scaleX, shiftX, scaleY, shiftY] = frame.mapping;
    const mapping = [scaleX, shiftX - box.left, scaleY, shiftY - box.top].map(
      (value) => value * ratio,
    ) as Mapping;
    const painter = new Painter(pen, frame, picture, theme);
    const visible = (painter.drawn.visible = this.raster.bin(cloud, mapping));
    pen.save();
    pen.beginPath();
    pen.rect(box.left, box.top, box.width, box.height);
    pen.clip();
    if (visible > MOST_DISCS) {
      this.raster.draw(cloud, mapping, visible, picture.colouring.colours, theme);
      pen.putImageData(this.raster.image, box.left * ratio, box.top * ratio);
      painter.drawOverPixels();
    } else painter.drawDiscs();
    if (picture.apart) drawApart(pen, frame, picture.apart, theme);
    painter.drawn.apart = picture.apart?.count ?? 0;
    painter.drawMoves();
    painter.drawNames();
    pen.restore();
    if (picture.axes) drawAxes(pen, frame, picture.axes, theme);
    drawTitle(pen, frame, picture.title, picture.picked === undefined ? painter.note : "", theme);
    return painter.drawn;
  }

  /** Shows the drawing, with the vertex under the pointer and the lasso on top. */
  show(
    canvas: HTMLCanvasElement,
    frame: Frame,
    picture: Picture,
    theme: Theme,
    lasso: Pixel[],
    hovered?: number,
  ) {
    const pen = penOf(canvas, frame);
    const line = { colour: theme.text, width: 1.5, halo: theme.plot };
    pen.drawImage(
      this.kept,
      0,
      0,
      this.kept.width / devicePixelRatio,
      this.kept.height / devicePixelRatio,
    );
    stroke(pen, line, () => polyline(pen, [...lasso, ...lasso.slice(0, 1)]));
    if (hovered === undefined || hovered === picture.picked) return;
    const pixel = frame.pixel([picture.points.x[hovered], picture.points.y[hovered]]);
    stroke(pen, line, () => circle(pen, pixel, 8));
    new Labeller(pen, frame, theme).name(picture.nameOf(hovered), pixel, 10, true);
  }
}

/** Gives a canvas the frame's size, and a pen that measures in the page's pixels. */
function penOf(canvas: HTMLCanvasElement, { size }: Frame): Pen {
  const [width, height] = size.map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d", { alpha: false }) as Pen;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  return pen;
}
