// Loads a result with its map, then its edges, and shows them.
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Dataset, type Graph, decode, decodeGraphs } from "./data/dataset";
import { loadPayload } from "./data/source";
import { readTheme } from "./drawing/theme";
import "./style/base.css";
import "./style/layout.css";
import "./style/panels.css";
import "./style/charts.css";
import { Workspace } from "./workspace";

const loadBoth = (first: string, second: string) =>
  Promise.all([loadPayload(first), loadPayload(second)]);

function App() {
  const [loaded, setLoaded] = useState<{ data: Dataset; graphs: Graph[] }>();
  const [failure, setFailure] = useState("");
  const [theme, setTheme] = useState(readTheme);

  async function load() {
    const data = decode(...(await loadBoth("result", "map")));
    setLoaded({ data, graphs: [] });
    await new Promise((resolve) => setTimeout(resolve)); // the points are drawn meanwhile
    setLoaded({ data, graphs: decodeGraphs(...(await loadBoth("edges", "weights"))) });
  }

  useEffect(() => {
    load().catch((error) => setFailure(error.message));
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
