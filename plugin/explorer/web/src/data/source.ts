// Where results come from: the server, or the page itself once it has been saved.
import { fromBase64, toBase64, unpack } from "./payload";

export interface Progress {
  running: boolean;
  phase: string;
  fraction: number;
  secondsLeft: number;
  failure: string | null;
}

const pieces = (name: string) =>
  [...document.querySelectorAll(`script[data-payload=${name}]`)].map((each) =>
    fromBase64(each.textContent ?? ""),
  );

export const isLive = !document.querySelector("script[data-payload]");

const OUTDATED = "another page has run it again; reload this one";

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Asks a route, with the token that this page was opened with. */
async function ask(name: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`/${name}${location.search}`, init).catch(() => {
    throw new Error("the server has stopped; run predsub explore again");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function loadPayload(name: string): Promise<ArrayBuffer> {
  return (isLive ? await ask(name) : new Blob(pieces(name))).arrayBuffer();
}

export interface RunState extends Progress {
  /** Of the result that stands. */
  version: number;
  /** The options of the latest run that a page started. */
  request: Record<string, string>;
  /** Whether that result's lists have been found. */
  found: Record<ListKind, boolean>;
}

export const runState = async (): Promise<RunState> => (await ask("state")).json();

/** Runs the operation again. */
export const startRun = async (options: Record<string, string>): Promise<RunState> =>
  (await ask("run", { method: "POST", body: JSON.stringify(options) })).json();

/** Reports on a run until it ends. Throws its failure. */
export async function followRun(state: RunState, report: (state: RunState) => void) {
  while (state.running) {
    report(state);
    await pause(80);
    state = await runState();
  }
  if (state.failure) throw new Error(state.failure);
}

export const cancel = () => ask("cancel", { method: "POST" });

export const LIST_KINDS = ["links", "similar"] as const;
export type ListKind = (typeof LIST_KINDS)[number];

/** A row of targets and of values for each vertex. A target of -1 is none. */
export interface Lists {
  /** Of the operation that found them. */
  summary: { method?: string; exact?: boolean; recall?: number };
  unit: string;
  targets: Int32Array;
  values: Float32Array;
}

const listWatchers = new Set<{ kind: ListKind; report(state: Progress): void }>();

/** Reports each step of the wait in loadLists, until the function that it returns is called. */
export function watchLists(kind: ListKind, report: (state: Progress) => void): () => void {
  const watcher = { kind, report };
  listWatchers.add(watcher);
  return () => listWatchers.delete(watcher);
}

/** Waits for every vertex's list of one kind, which the server finds when it is first asked. */
export async function loadLists(kind: ListKind, version: number): Promise<Lists> {
  for (;;) {
    const { header, arrays } = unpack<Progress & { version: number; summary?: Lists["summary"] }>(
      await loadPayload(kind),
    );
    if (header.version !== version) throw new Error(OUTDATED);
    if (header.summary)
      return {
        summary: header.summary,
        unit: arrays[1].name,
        targets: arrays[0].values as Int32Array,
        values: arrays[1].values as Float32Array,
      };
    if (!isLive || !header.running)
      throw new Error(header.failure ?? "this page was saved before they were found");
    for (const watcher of listWatchers) if (watcher.kind === kind) watcher.report(header);
    await pause(250);
  }
}

/** The view that a saved page opens with, or "". */
export const savedView = () => new TextDecoder().decode(pieces("view")[0]);

/** The whole page as one file, with a view inside it; and the kinds of list that it lacks. */
export async function pageWith(view: string, version: number) {
  const state = await runState();
  if (state.version !== version) throw new Error(OUTDATED);
  const page = await (await ask("export")).blob();
  const END = "</html>\n";
  const encoded = toBase64(new TextEncoder().encode(view));
  const element = `<script type="application/octet-stream" data-payload="view">${encoded}</script>\n`;
  return {
    file: new Blob([page.slice(0, -END.length), element, END], { type: "text/html" }),
    lacks: LIST_KINDS.filter((kind) => !state.found[kind]),
  };
}

export function download(name: string, content: Blob) {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
