// The buttons that write a table as CSV, and warn if a spreadsheet would alter it.
import { useState } from "preact/hooks";
import { edgeSheet, tableSheet } from "../analysis/sheets";
import { type Sheet, toCsv } from "../data/csv";
import { shortened } from "../data/format";
import { download } from "../data/source";
import { useWorkspace } from "./context";

interface Props {
  label: string;
  /** Of the file, without its extension. */
  name: string;
  sheet(): Sheet;
}

export function Export({ label, name, sheet }: Props) {
  const [misread, setMisread] = useState<string[]>([]);
  const save = (forSpreadsheet: boolean) => {
    const csv = toCsv(sheet(), forSpreadsheet);
    download(`${name}${forSpreadsheet ? "-for-spreadsheets" : ""}.csv`, csv.file);
    setMisread(csv.misread);
  };
  return (
    <>
      {misread.length > 0 && (
        <>
          <small class="note" role="alert">
            A spreadsheet would take text such as{" "}
            {new Intl.ListFormat("en").format(misread.map((text) => `“${shortened(text, 30)}”`))}{" "}
            for a formula, a number or a date.
          </small>
          <button onClick={() => save(true)}>Export for a spreadsheet</button>
        </>
      )}
      <button onClick={() => save(false)}>{label}</button>
    </>
  );
}

export function ExportEdges({ vertex }: { vertex: number }) {
  const { data, sides, ties } = useWorkspace();
  return ties.length === 0 ? null : (
    <div class="bar">
      <Export
        label="Export edges"
        name="edges"
        sheet={() => edgeSheet(data, vertex, sides, ties)}
      />
    </div>
  );
}

export function ExportTies() {
  const table = useWorkspace().data.tables("ties");
  return table.numbers("from").length === 0 ? null : (
    <div class="bar">
      <Export label="Export ties" name="ties" sheet={() => tableSheet(table)} />
    </div>
  );
}
