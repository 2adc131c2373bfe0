// Unpacking what the server packs; see packer.h.

export type Values = ArrayLike<number> | string[];

export interface Unpacked {
  name: string;
  role: string;
  type: "float32" | "float64" | "int32" | "boolean" | "text";
  values: Values;
}

type Entry = Omit<Unpacked, "values"> & { offset: number; size: number };

const lengthOf = (buffer: ArrayBuffer) => new DataView(buffer).getUint32(0, true);

const headerOf = (buffer: ArrayBuffer) =>
  JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, lengthOf(buffer))));

/** The number of the run that a payload is of. */
export const versionOf = (buffer: ArrayBuffer): number => headerOf(buffer).version;

export function unpack<Header>(buffer: ArrayBuffer): { header: Header; arrays: Unpacked[] } {
  const [length, header] = [lengthOf(buffer), headerOf(buffer)];
  const start = Math.ceil((4 + length) / 8) * 8;
  const read = ({ type, offset, size }: Entry): Values => {
    const bytes = new Uint8Array(buffer, start + offset, size);
    if (type === "text")
      return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).split("\0").slice(0, -1);
    if (type === "boolean") return bytes;
    const Typed = { float32: Float32Array, float64: Float64Array, int32: Int32Array }[type];
    return new Typed(buffer, start + offset, size / Typed.BYTES_PER_ELEMENT);
  };
  const arrays = (header.arrays as Entry[]).map((each) => ({ ...each, values: read(each) }));
  return { header, arrays };
}

export function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < characters.length; k++) bytes[k] = characters.charCodeAt(k);
  return bytes;
}

export const toBase64 = (bytes: Uint8Array) =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
