// Save page: waiting for the vertices' lists, and saying which of them the saved page lacks.
import { useRef, useState } from "preact/hooks";
import { LIST_KINDS, type ListKind, download, pageWith } from "../data/source";
import { useWorkspace } from "./context";
import { listsOf } from "./found-lists";
import { ListProgress } from "./progress";

/** The lists of a larger graph's vertices take long, so Save page does not wait for them unasked. */
const MOST_AWAITED = 100000;

const TITLES: Record<ListKind, string> = { links: "missing links", similar: "similar vertices" };

/** The button, and what it has to report. `written` gives the view as text. */
export function useSaving(written: () => string) {
  const { data } = useWorkspace();
  const [saving, setSaving] = useState(false);
  const [awaited, setAwaited] = useState<ListKind>();
  const [outcome, setOutcome] = useState<{ text: string; canWait?: boolean }>();
  const stopWaiting = useRef(() => {});

  /** Gives the reason for each kind of list that cannot be found. */
  async function waitForLists() {
    const failures: Partial<Record<ListKind, string>> = {};
    const stopped = new Promise((resolve) => (stopWaiting.current = () => resolve("stopped")));
    for (const kind of LIST_KINDS) {
      setAwaited(kind);
      const found = listsOf(data, kind).catch((error) => (failures[kind] = error.message));
      if ((await Promise.race([stopped, found])) === "stopped") break;
    }
    setAwaited(undefined);
    return failures;
  }

  async function save(waits: boolean) {
    if (saving) return;
    setSaving(true);
    setOutcome(undefined);
    const hasLists = data.subject === "graph";
    const failures = hasLists && waits ? await waitForLists() : {};
    try {
      const { file, lacks } = await pageWith(written(), data.version);
      download("predsub.html", file);
      const parts = lacks.map(
        (kind) => `the ${TITLES[kind]} (${failures[kind] ?? "not found yet"})`,
      );
      if (hasLists && lacks.length > 0)
        setOutcome({
          text: `The page was saved without ${parts.join(" and ")}.`,
          canWait: lacks.some((kind) => !failures[kind]),
        });
    } catch (error) {
      setOutcome({ text: `The page was not saved: ${(error as Error).message}.` });
    }
    setSaving(false);
  }

  const button = (
    <button aria-busy={saving} onClick={() => save(data.count <= MOST_AWAITED)}>
      {saving ? "Saving…" : "Save page"}
    </button>
  );
  const report = awaited ? (
    <p role="status" class="note">
      Finding the {TITLES[awaited]} first.{" "}
      <button class="link" onClick={() => stopWaiting.current()}>
        Save without waiting
      </button>
      <ListProgress key={awaited} kind={awaited} />
    </p>
  ) : (
    outcome && (
      <p role="alert" class="note">
        {outcome.text}{" "}
        {outcome.canWait && (
          <button class="link" onClick={() => save(true)}>
            Find them, and save again
          </button>
        )}
      </p>
    )
  );
  return { button, report };
}
