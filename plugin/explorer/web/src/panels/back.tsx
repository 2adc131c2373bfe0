// The button that returns from one vertex to the one before.
import { useWorkspace } from "./context";

export function BackButton() {
  const { view, change, visit, nameOf } = useWorkspace();
  const { trail = [] } = view;
  const last = trail.at(-1);
  if (last === undefined) return null;
  return (
    <button
      title={`Back to ${nameOf(last)}`}
      onClick={() => {
        change({ picked: last, trail: trail.slice(0, -1) });
        visit(last);
      }}
    >
      Back
    </button>
  );
}
