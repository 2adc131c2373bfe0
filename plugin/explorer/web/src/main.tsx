// Loads a result with its map, then its edges, and shows them.
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Dataset, type Graph, decode, decodeGraphs } from "./data/dataset";
import { versionOf } from "./data/payload";
import { loadPayload } from "./data/source";
import { readTheme } from "./drawing/theme";
import "./style/base.css";
import "./style/layout.css";
import "./style/panels.css";
import "./style/charts.css";
import "./style/findings.css";
import "./style/figure.css";
import { Workspace } from "./workspace";

const loadBoth = (first: string, second: string) =>
  Promise.all([loadPayload(first), loadPayload(second)]);

function App() {
  const [loaded, setLoaded] = useState<{ data: Dataset; graphs: Graph[] }>();
  const [failure, setFailure] = useState("");
  const [theme, setTheme] = useState(readTheme);

  /** Starts over if a run ends meanwhile, as the vertices may have changed with it. */
  async function loadAll(): Promise<void> {
    const first = await loadBoth("result", "map");
    if (versionOf(first[0]) !== versionOf(first[1])) return loadAll();
    const data = decode(...first);
    setLoaded({ data, graphs: [] });
    await new Promise((resolve) => setTimeout(resolve)); // the points are drawn meanwhile
    const rest = await loadBoth("edges", "weights");
    if (rest.some((each) => versionOf(each) !== data.version)) return loadAll();
    setLoaded({ data, graphs: decodeGraphs(...rest) });
  }
  const load = () => loadAll().catch((error) => setFailure(error.message));

  useEffect(() => {
    load();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
      setTheme(readTheme()),
    );
  }, []);
  useEffect(() => {
    document.body.ariaBusy = String(!loaded?.graphs.length);
  }, [loaded]);

  if (failure)
    return (
      <p role="alert" class="failure">
        {failure}
      </p>
    );
  if (!loaded)
    return (
      <p role="status" class="hint">
        Loading…
      </p>
    );
  return <Workspace {...loaded} theme={theme} onResult={load} />;
}

// A saved view comes after this script, so the whole page must have been read.
addEventListener("DOMContentLoaded", () =>
  render(<App />, document.getElementById("app") as HTMLElement),
);
