// An operation's own tables, from a payload; see tables.h. The reference describes each.
import type { Unpacked, Values } from "./payload";

/** Finds a vertex by its name and, in a two-mode graph, its side. It gives -1 for none. */
export type Finder = (name: string, right: boolean) => number;

export function finderOf(names: string[], onRight?: ArrayLike<number>): Finder {
  let sides: Map<string, number>[] | undefined;
  return (name, right) => {
    if (!sides) {
      sides = [new Map(), new Map()];
      for (let k = 0; k < names.length; k++) sides[onRight?.[k] ? 1 : 0].set(names[k], k);
    }
    return sides[onRight && right ? 1 : 0].get(name) ?? -1;
  };
}

interface Stored {
  numbers: ArrayLike<number>;
  /** Of a column of text, whose numbers count into these. */
  texts?: string[];
}

export class Table {
  constructor(
    private readonly columns: Map<string, Stored>,
    private readonly find: Finder,
  ) {}

  get titles() {
    return [...this.columns.keys()];
  }

  /** A column that the table lacks is empty. */
  numbers(title: string): ArrayLike<number> {
    return this.columns.get(title)?.numbers ?? [];
  }

  text(title: string, row: number): string {
    const column = this.columns.get(title);
    return column?.texts?.[column.numbers[row]] ?? "";
  }

  values(title: string): Values {
    const [numbers, texts] = [this.numbers(title), this.columns.get(title)?.texts];
    return texts ? Array.from(numbers, (code) => texts[code]) : numbers;
  }

  /** The vertex that a row names. A target is on the right side of a two-mode graph. */
  vertex(row: number, title: "name" | "source" | "target" = "name"): number {
    const right = title === "target" || this.text("side", row) === "right";
    return this.find(this.text(title, row), right);
  }

  /** The rows that have all these values, in their order. */
  where(wanted: Record<string, string | number> = {}): number[] {
    const tests = Object.entries(wanted).map(([title, value]) => ({
      numbers: this.numbers(title),
      value: this.columns.get(title)?.texts?.indexOf(value as string) ?? value,
    }));
    const rows: number[] = [];
    for (let row = 0, count = this.numbers(this.titles[0]).length; row < count; row++)
      if (tests.every(({ numbers, value }) => numbers[row] === value)) rows.push(row);
    return rows;
  }
}

/** Gives each table by its name. One that the result lacks is empty. */
export type Tables = (name: string) => Table;

export function tablesOf(arrays: Unpacked[], find: Finder): Tables {
  return (name) => {
    const columns = new Map<string, Stored>();
    arrays.forEach((each, k) => {
      if (each.role !== `table ${name}`) return;
      const texts =
        arrays[k + 1]?.role === "values" ? (arrays[k + 1].values as string[]) : undefined;
      columns.set(each.name, { numbers: each.values as ArrayLike<number>, texts });
    });
    return new Table(columns, find);
  };
}
