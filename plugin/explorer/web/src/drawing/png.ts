// The plots with their legend, as a PNG.
import type { Colouring } from "../analysis/colouring";
import { shortened } from "../data/format";
import { download } from "../data/source";
import { type Theme, fontOf } from "./theme";

const LEGEND_WIDTH = 190;
const LINE = 18;

function drawLegend(
  pen: CanvasRenderingContext2D,
  colouring: Colouring,
  height: number,
  theme: Theme,
) {
  const write = (text: string, left: number, line: number) =>
    Object.assign(pen, { fillStyle: theme.text }).fillText(
      text,
      left,
      20 + LINE * line,
      LEGEND_WIDTH - left - 8,
    );
  Object.assign(pen, { font: fontOf(12, 600), textBaseline: "middle" });
  write(colouring.title, 6, 0);
  pen.font = fontOf(12);
  const { grouping: { levels = [] } = {}, range, colours } = colouring;
  const fitting = levels.slice(0, Math.floor(height / LINE) - 3);
  fitting.forEach(({ name }, k) => {
    Object.assign(pen, { fillStyle: colours[k] }).fillRect(6, 15 + LINE * (k + 1), 10, 10);
    write(shortened(name, 24), 22, k + 1);
  });
  if (fitting.length < levels.length)
    write(`and ${levels.length - fitting.length} more`, 22, fitting.length + 1);
  if (!range) return;
  colours
    .slice(0, -1)
    .forEach((colour, k) =>
      Object.assign(pen, { fillStyle: colour }).fillRect(6, 160 - 2 * k, 12, 2),
    );
  write(range[1], 24, 1);
  write(range[0], 24, 7.7);
}

export function savePicture(plots: HTMLCanvasElement[], colouring: Colouring, theme: Theme) {
  const picture = document.createElement("canvas");
  picture.width = plots.reduce((sum, plot) => sum + plot.width, LEGEND_WIDTH * devicePixelRatio);
  picture.height = plots[0].height;
  const pen = picture.getContext("2d") as CanvasRenderingContext2D;
  pen.fillStyle = theme.plot;
  pen.fillRect(0, 0, picture.width, picture.height);
  for (const plot of plots) {
    pen.drawImage(plot, 0, 0);
    pen.translate(plot.width, 0);
  }
  pen.scale(devicePixelRatio, devicePixelRatio);
  drawLegend(pen, colouring, picture.height / devicePixelRatio, theme);
  picture.toBlob((blob) => blob && download("predsub.png", blob));
}
