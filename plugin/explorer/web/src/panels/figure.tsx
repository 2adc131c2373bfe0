// What Export PNG shows: the answer, the plots and all that is needed to read them. It is laid out
// beside the screen, for as long as it takes to draw it.
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { toPng } from "../drawing/png";
import type { Theme } from "../drawing/theme";
import { useWorkspace } from "./context";
import { Differences } from "./differences";
import { GraphMap } from "./graph-map";
import { LevelName } from "./lists";
import { Key, type KeyProps } from "./stage";
import { Timeline } from "./timeline";

/** More would make the legend much taller than the plot. */
const MOST_LEVELS = 40;

function Legend() {
  const { title, colours, range, grouping: { levels = [] } = {} } = useWorkspace().colouring;
  return (
    <div class="side">
      <h3>{title}</h3>
      <ol class="rows">
        {levels.slice(0, MOST_LEVELS).map((level) => (
          <li>
            <LevelName level={level} />
          </li>
        ))}
        {levels.length > MOST_LEVELS && <li>and {levels.length - MOST_LEVELS} more</li>}
      </ol>
      {range && <Ramp colours={colours} ends={range} />}
    </div>
  );
}

const Ramp = ({ colours, ends }: { colours: string[]; ends: string[] }) => (
  <>
    <div class="ramp" style={{ background: `linear-gradient(90deg, ${colours.slice(0, -1)})` }} />
    <small class="ends">
      {ends.map((end) => (
        <span>{end}</span>
      ))}
    </small>
  </>
);

interface Props extends KeyProps {
  theme: Theme;
  /** The headline. */
  children: ComponentChildren;
  onDrawing(picture: Promise<Blob>): void;
}

export function Figure({ pictures, share, theme, children, onDrawing }: Props) {
  const { data, contrast } = useWorkspace();
  const figure = useRef<HTMLDivElement>(null);
  const plots = [...document.querySelectorAll<HTMLCanvasElement>(".plots > canvas")];
  useEffect(() => onDrawing(toPng(figure.current as HTMLElement, plots, theme)), []);
  return (
    <div class="offstage" inert aria-hidden>
      <div class="figure" ref={figure}>
        <div class="caption">{children}</div>
        <Legend />
        <div>
          <div class="slots">
            {data.subject === "groups" && <GraphMap />}
            {plots.map(({ clientWidth: width, clientHeight: height }) => (
              <div class="slot" style={{ width, height }} />
            ))}
          </div>
          <div class="caption">
            <Key pictures={pictures} share={share} />
            {data.subject === "series" && <Timeline />}
          </div>
        </div>
        {contrast && (
          <div class="side findings">
            <Differences contrast={contrast} />
          </div>
        )}
      </div>
    </div>
  );
}
