// What several panels need of the browser: sizes, and the keyboard's focus.
import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

/** Whether the panels are below the plot; see layout.css. */
export const isNarrow = () => matchMedia("(max-width: 860px)").matches;

/** An element's width and height, which are 0 until it is in the page. */
export function useSize(element: RefObject<Element>): [number, number] {
  const [size, setSize] = useState<[number, number]>([0, 0]);
  useLayoutEffect(() => {
    const own = element.current as Element;
    const measure = () =>
      setSize((old) =>
        old[0] === own.clientWidth && old[1] === own.clientHeight
          ? old
          : [own.clientWidth, own.clientHeight],
      );
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(own);
    return () => observer.disconnect();
  }, []);
  return size;
}

/** When the control in focus leaves the page, the focus goes to the first of these that is there. */
export function useFocusKeeper(...landings: string[]) {
  const last = useRef<Element | null>(null);
  if (document.activeElement !== document.body) last.current = document.activeElement;
  useLayoutEffect(() => {
    if (!last.current || last.current.isConnected || document.activeElement !== document.body)
      return;
    last.current = null;
    landings
      .map((each) => document.querySelector<HTMLElement>(each))
      .find(Boolean)
      ?.focus();
  });
}

/** Ctrl+Z takes a choice back, and with Shift makes it again. A field of text keeps its own undo. */
export function useUndoKeys(undo: (forward: boolean) => void) {
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      const inText = (event.target as Element).matches("textarea, input:not([type=range])");
      if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || inText) return;
      event.preventDefault();
      undo(event.shiftKey);
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  });
}

/** For a long row of buttons that is one stop of the Tab key: the arrows move within it. */
export function moveWithArrows(event: KeyboardEvent) {
  const buttons = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>("[tabindex]")];
  const at = buttons.indexOf(event.target as HTMLElement);
  const steps: Record<string, number> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };
  if (!steps[event.key]) return;
  event.preventDefault();
  buttons[at + steps[event.key]]?.focus();
}
