// A part of the page as a PNG. The browser draws it as an SVG image, with the page's own style sheet.
import type { Theme } from "./theme";

/** Each of the plots is drawn over the element of class "slot" that has its place in the order. */
export async function toPng(figure: HTMLElement, plots: HTMLCanvasElement[], theme: Theme) {
  const { x, y, width, height } = figure.getBoundingClientRect();
  const slots = [...figure.querySelectorAll(".slot")].map((each) => each.getBoundingClientRect());
  const copy = figure.cloneNode(true) as HTMLElement;
  copy.append(...[...document.querySelectorAll("style")].map((each) => each.cloneNode(true)));
  // An image need not follow the page's colour scheme.
  for (const [name, colour] of Object.entries(theme)) copy.style.setProperty(`--${name}`, colour);
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" style="width:${width}px">` +
    `<foreignObject width="100%" height="100%">${toXml(copy)}</foreignObject></svg>`;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();

  const picture = document.createElement("canvas");
  picture.width = width * devicePixelRatio;
  picture.height = height * devicePixelRatio;
  const pen = picture.getContext("2d") as CanvasRenderingContext2D;
  pen.drawImage(image, 0, 0, picture.width, picture.height);
  const toPixels = (length: number) => Math.round(length * devicePixelRatio);
  slots.forEach((slot, k) => pen.drawImage(plots[k], toPixels(slot.x - x), toPixels(slot.y - y)));
  return new Promise<Blob>((resolve, reject) =>
    picture.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("it is too large")))),
  );
}

/** Names may hold control characters, which XML does not allow. */
const toXml = (element: Element) =>
  new XMLSerializer()
    .serializeToString(element)
    .replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
